// The compilation schemes: Figure 9 and section 3.7 at -O0, Figure 12 at -O1, and section 3.9 at -O2.
#pragma once

#include "machines/g/code.h"
#include "machines/machine.h"

namespace lazuli::machines::g {

// Takes a program that has been flattened for the same level. The code refers to it.
void compile(core::Program& program, const Settings& settings, Constants& constants, Code& code);

} // namespace lazuli::machines::g
