#pragma once

#include "mcode/ir.h"

namespace lazuli::mcode {

// A register's letter gives its type: v, w, d or f. Roots follow an instruction in braces.
std::string print(const Module& module);

} // namespace lazuli::mcode
