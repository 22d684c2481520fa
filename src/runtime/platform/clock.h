#pragma once

#include <cstdint>

namespace lazuli::runtime {

// Seconds on a monotonic clock.
double now();
void sleepFor(int64_t milliseconds);

} // namespace lazuli::runtime
