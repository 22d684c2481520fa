#pragma once

#include "core/rules.h"
#include "syntax/notation.h"

#include <string>

namespace lazuli::jobs {

// `β x`, `map, equation 2`, `let x`, `+`, `if, then`, `case, branch 1`.
std::string ruleName(const core::Step& step, Notation notation);

} // namespace lazuli::jobs
