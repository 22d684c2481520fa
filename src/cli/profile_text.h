#pragma once

#include "jobs/profile.h"

namespace lazuli::cli {

// A profile's tables, each with at most `top` entries.
std::string profileAsText(const profile::Report& report, size_t top);

} // namespace lazuli::cli
