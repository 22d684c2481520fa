// Strictness analysis: which variables an expression is certain to evaluate, unless it fails or never ends. Which
// failure a program meets is unspecified, so a branch that fails is strict in everything; but not in a program
// that uses `catch`, where failing is a way to return.
#pragma once

#include "core/traverse.h"

namespace lazuli::optimize {

struct Strictness {
    // A parameter that its function evaluates, or a thunk that the body of its `let` does, other than to return it.
    bool needed = false;
    bool diverges = false; // a function that never returns
};

core::PerVariable<Strictness> analyseStrictness(const core::Program& program);

} // namespace lazuli::optimize
