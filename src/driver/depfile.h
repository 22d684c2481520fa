#pragma once

#include <string>
#include <vector>

namespace lazuli::driver {

// A rule that make and ninja both read. The first prerequisite is the source; each of the others also gets an empty
// rule, so that deleting it does not stop make. Throws a Failure if a name cannot be written in this form.
std::string printDepfile(const std::string& target, const std::vector<std::string>& prerequisites);

} // namespace lazuli::driver
