// The G-machine of Augustsson and Johnsson, "The Chalmers Lazy-ML Compiler": compiled graph reduction.
#pragma once

#include "machines/machine.h"

namespace lazuli::machines::g {

const Design& design();

} // namespace lazuli::machines::g
