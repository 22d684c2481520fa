// How types and constructors are written, for every printer of them. Each has its own trees, and names things itself.
#pragma once

#include "syntax/lml/ast.h"

#include <string>

namespace lazuli::lml {

// How much a place in a type can hold without parentheses.
enum class TypeRoom : uint8_t {
    Atom,      // an argument, a component or a field
    Parameter, // left of an arrow
    Anything,
};

struct OutermostType {
    TypeKind kind;
    std::string name; // of a Named type, or of a Variable without its `*`
    size_t parts = 0;

    TypeRoom roomNeeded() const {
        return kind == TypeKind::Function             ? TypeRoom::Anything
               : kind == TypeKind::List || parts == 0 ? TypeRoom::Atom
                                                      : TypeRoom::Parameter;
    }
};

// `writePart(index, room)` appends to `out` too. If it gives false, any further arguments or components are left out.
void writeType(std::string& out, const OutermostType& type, TypeRoom room, const auto& writePart) {
    bool parenthesised = room < type.roomNeeded();
    out += parenthesised ? "(" : "";
    switch (type.kind) {
    case TypeKind::Variable: out += "*" + type.name; break;
    case TypeKind::Function:
        writePart(0, TypeRoom::Parameter);
        out += " -> ";
        writePart(1, TypeRoom::Anything);
        break;
    case TypeKind::List:
        out += "[";
        writePart(0, TypeRoom::Anything);
        out += "]";
        break;
    case TypeKind::Named:
    case TypeKind::Tuple:
        out += type.name;
        for (size_t i = 0; i < type.parts; ++i) {
            out += type.kind == TypeKind::Named ? " " : i > 0 ? " # " : "";
            if (!writePart(i, TypeRoom::Atom))
                break;
        }
    }
    out += parenthesised ? ")" : "";
}

// `Node Int! *a`, or `*a ++ *a`. `writeField(index)` appends the field's type as an atom, and says if it is strict.
void writeConstructor(std::string& out, std::string_view name, bool isInfix, size_t arity, const auto& writeField) {
    out += isInfix ? "" : name;
    for (size_t i = 0; i < arity; ++i) {
        out += !isInfix ? " " : i == 1 ? " " + std::string(name) + " " : "";
        if (writeField(i))
            out += "!";
    }
}

} // namespace lazuli::lml
