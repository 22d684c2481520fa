// The results of inference, as text.
#pragma once

#include "types/analysis.h"

namespace lazuli::types {

// A module's exports as a `.t` file, or a program's type.
std::string printInterface(const Analysis& analysis);

// `name : type` for each definition at the top of a module or in a program's outermost `let`s, then the program's type.
std::string printTypes(const Analysis& analysis);

} // namespace lazuli::types
