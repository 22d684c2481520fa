#pragma once

#include "cli/request.h"

namespace lazuli::cli {

// It must be called on a deep stack, and returns the exit status.
int runProfiler(const Request& request);

} // namespace lazuli::cli
