#pragma once

#include "runner/job.h"

#include <vector>

namespace lazuli::test {

// A job for each GoogleTest test. Each has its own process, so that a crash fails only that test.
std::vector<Job> unitJobs();

} // namespace lazuli::test
