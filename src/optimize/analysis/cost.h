// What code costs, in space and in time.
#pragma once

#include "core/ir.h"

namespace lazuli::optimize {

// Roughly in calls and tests. It stops counting soon after `limit`, so that asking is cheap.
size_t sizeOf(const core::Expr& expr, size_t limit);

// A few instructions that cannot fail.
bool isCheap(const core::Primitive& primitive);

} // namespace lazuli::optimize
