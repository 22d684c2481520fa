// Primitives on evaluated values of closed code, for an engine that learns only as it runs which one is wanted.
#pragma once

#include "core/primitive.h"
#include "runtime/evaluation/mutator.h"

#include <optional>

namespace lazuli::reduce {

// Those of `core::isWordArithmetic`. One of one operand is given it twice. Nothing for a division by zero.
std::optional<runtime::Value> computeWords(runtime::Mutator& mutator, core::Op op, runtime::Value first,
                                           runtime::Value last);

// Those of mcode/runtime_primitives.h, and an Integer's increment and decrement. They fail as the entry points do.
runtime::Result callRuntime(runtime::Word* heap, runtime::Value* roots, core::Op op, const runtime::Value* operands,
                            runtime::Site site);

} // namespace lazuli::reduce
