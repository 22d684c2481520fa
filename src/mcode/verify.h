#pragma once

#include "mcode/ir.h"

namespace lazuli::mcode {

// The first broken invariant of finished M-code, or nothing.
std::optional<std::string> verify(const Module& module);

} // namespace lazuli::mcode
