// The primitives that take constants and give one.
#pragma once

#include "core/arithmetic.h"

#include <span>

namespace lazuli::terms::rewriting {

struct PrimitiveFailure {
    std::string message;
};

// Each operand has the type that the primitive takes; a string is a core::String.
std::variant<core::Constant, PrimitiveFailure> compute(core::Op op, std::span<const core::Constant> operands);

// At least as many bytes as `compute` or `compare` will need. GMP aborts when it is refused memory, so ask this first.
size_t workspaceFor(core::Op op, std::span<const core::Constant> operands);

// How long the text of an Integer or a String is. It is interned, and so is never freed.
size_t textBytes(const core::Constant& constant);

// Of two constants of one type.
std::partial_ordering compare(const core::Constant& left, const core::Constant& right);

} // namespace lazuli::terms::rewriting
