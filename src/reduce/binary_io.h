// Input and output for untyped programs, as lists in the pure λ-calculus (Tromp, "Binary lambda calculus and
// combinatory logic"): bit 0 is \x.\y.x, bit 1 and nil are \x.\y.y, and a cell is \z.z h t.
#pragma once

#include "runtime/evaluation/mutator.h"

#include <string_view>

namespace lazuli::reduce {

// How an engine applies its values. It must be able to call function objects of arity 1 that it did not make.
struct Calculus {
    using Value = runtime::Value;

    // Of an evaluated value of any kind.
    Value (*apply)(runtime::Mutator&, Value function, Value argument);
    // The same for two arguments and a function object, as a tail call.
    runtime::FunctionCode applyToTwo;
    Value (*makeVariable)(runtime::Mutator&);
    // The function and the argument of a neutral application. Ends the run if the value is a failure.
    const Value* (*partsOf)(Value evaluated);
};

// Applies the program to `before` followed by standard input, and writes the list that it gives.
void filter(const Calculus& calculus, runtime::Mutator& mutator, runtime::Value program, bool bytes,
            std::string_view before);

} // namespace lazuli::reduce
