#pragma once

#include "cli/request.h"

namespace lazuli::cli {

// It must be called on a deep stack, and returns the exit status.
int compare(const Request& request);

} // namespace lazuli::cli
