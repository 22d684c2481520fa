// The results of inference, as text.
#pragma once

#include "types/analysis.h"
#include "types/type_store.h"

namespace lazuli::types {

struct InterfaceLine {
    std::string text;
    Span definition;
};

// A module's exports as a `.t` file.
std::vector<InterfaceLine> interfaceOf(const Analysis& analysis, TypeStore& store);
// The declarations that the names need, in order to be read.
std::vector<InterfaceLine> fixitiesOf(std::span<const lml::Identifier> names);
std::vector<lml::Identifier> namesOf(const Bindings& bindings);

// A module's interface, or a program's type.
std::string printInterface(const Analysis& analysis, TypeStore& store);

// `name : type` for each definition at the top of a module or in a program's outermost `let`s, then the program's type.
std::string printTypes(const Analysis& analysis);

} // namespace lazuli::types
