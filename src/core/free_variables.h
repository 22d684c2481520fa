#pragma once

#include "core/traverse.h"

namespace lazuli::core {

// For each variable that a flat `let` binds, the local variables that its value uses but does not bind, in order of
// first use. A recursive binding is among its own.
PerVariable<std::vector<Variable*>> freeVariables(const Program& program);

} // namespace lazuli::core
