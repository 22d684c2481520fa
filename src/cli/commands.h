#pragma once

#include "cli/request.h"

namespace lazuli::cli {

// Returns the exit status.
int perform(const Request& request);

} // namespace lazuli::cli
