#pragma once

#include "types/environment.h"
#include "types/expectation.h"

namespace lazuli::types {

// The likely fix for a mismatch, or nothing. `expr` is null if what was found is not an expression.
std::string adviseOnMismatch(Environment& environment, const lml::Expr* expr, Type* found, const Expectation& expected);

} // namespace lazuli::types
