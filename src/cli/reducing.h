// The commands that reduce a program. Each must be called on a deep stack, and returns the exit status.
#pragma once

#include "cli/request.h"

namespace lazuli::cli {

int reduce(const Request& request);
int step(const Request& request);

} // namespace lazuli::cli
