#pragma once

#include <string>
#include <vector>

namespace lazuli::native {

// Links objects with the runtime through the system's C compiler, and returns the executable's bytes. It needs only
// the C library to run.
std::string linkExecutable(const std::vector<std::string>& objects);

} // namespace lazuli::native
