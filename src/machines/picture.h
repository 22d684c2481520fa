// A machine's values as text, and its heap as a graph.
#pragma once

#include "machines/machine.h"

namespace lazuli::machines {

// Even while no program runs, as for a listing.
std::string digitsOf(runtime::Value integer);

// The machine's own description, or else that of plain data. Indirections are passed over.
Node nodeOf(const Machine& machine, runtime::Value value);

// Parts are left out as `…` once it is about `room` characters long.
std::string textOf(const Machine& machine, runtime::Value value, size_t room = 40);

// The registers and stacks of a row, and what they lead to.
struct HeapGraph {
    // An immediate value stands in its cell, and any other is pointed to.
    struct Cell {
        std::string text;
        std::optional<size_t> target;
    };
    struct Object {
        runtime::Value value;
        std::string label;
        std::vector<Cell> fields;
    };

    HeapGraph(const Machine& machine, const Row& row, size_t mostObjects);

    std::vector<std::vector<Cell>> columns; // each with its top first
    std::vector<Object> objects;            // in breadth-first order
    bool isWhole = true;
};

// The same, in Graphviz's language.
std::string graphOf(const Machine& machine, const Row& row);

} // namespace lazuli::machines
