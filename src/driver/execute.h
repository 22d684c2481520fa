// What can be done with a whole program's objects.
#pragma once

#include "runtime/run.h"

#include <string>
#include <vector>

namespace lazuli::driver {

// Runs the program in this process, and returns its exit status.
int runObjects(const std::vector<std::string>& objects, const runtime::Options& options);

void writeExecutable(const std::vector<std::string>& objects, const std::string& path);

} // namespace lazuli::driver
