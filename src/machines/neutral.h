// Free variables, for machines that know nothing of them. A free variable is a function object whose code gives another
// such object, the application of it to its argument. So any machine that can call a function which it did not make can
// work on open pure terms, and be taken under a λ.
#pragma once

#include "machines/constants.h"
#include "reduce/binary_io.h"

namespace lazuli::machines {

runtime::Value freeVariable(Constants& constants, const core::Variable& variable);
runtime::Value makeVariable(runtime::Mutator& mutator, const core::Variable& variable);

// Each takes an evaluated value. The fields of an application are the function and the argument.
const core::Variable* variableIn(runtime::Value value);
bool isNeutralApplication(runtime::Value value);

// Calls a function object of arity 1 by its code, whoever made it. The argument may be a thunk.
runtime::Value callFunction(runtime::Mutator& mutator, runtime::Value function, runtime::Value argument);

// For input and output as lists of bits.
const reduce::Calculus& calculus();

} // namespace lazuli::machines
