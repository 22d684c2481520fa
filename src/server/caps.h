#pragma once

#include "jobs/api.h"

namespace lazuli::server {

// What one job may use.
struct Caps : jobs::Caps {
    double seconds = 5;
};

} // namespace lazuli::server
