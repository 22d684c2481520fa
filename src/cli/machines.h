// The commands that are about the abstract machines. Each returns the exit status.
#pragma once

#include "cli/request.h"

namespace lazuli::cli {

// It must be called on a deep stack.
int trace(const Request& request);
int listMachines(const Request& request);

} // namespace lazuli::cli
