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

// Of two constants of one type.
std::partial_ordering compare(const core::Constant& left, const core::Constant& right);

} // namespace lazuli::terms::rewriting
