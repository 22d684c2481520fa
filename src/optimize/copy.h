#pragma once

#include "core/ir.h"

namespace lazuli::optimize {

// A copy of a flat form in which every binder is new.
core::Expr* copy(core::Program& program, const core::Expr& expr);

} // namespace lazuli::optimize
