// The two ways to print a value. Both print it as it is computed, and hold on to nothing that has been printed.
#pragma once

#include "runtime/evaluation/mutator.h"
#include "runtime/io/output.h"

namespace lazuli::runtime {

// As Lazy ML prints a result: the characters and numbers in it, left to right, and nothing else.
void print(Mutator& mutator, Value value, Output& output, Site site = nullptr);

struct ShowStyle {
    size_t limit = SIZE_MAX;        // after this many bytes, each part that is left is `...`, and is not evaluated
    bool isString = false;          // so that the value is `""` if it is empty
    std::string_view ending = "\n"; // follows the value
};

// In source notation, on standard output.
void show(Mutator& mutator, Value value, const ConstructorName* names, const ShowStyle& style);

// Evaluates a program, and shows its value if there is a style, or else prints it.
void printMain(Mutator& mutator, const Program& program, const ShowStyle* style);

} // namespace lazuli::runtime
