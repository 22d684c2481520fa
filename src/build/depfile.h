#pragma once

#include <string>
#include <vector>

namespace lazuli::build {

// There are names that make can read and ninja cannot.
enum class DepfileReader : uint8_t { MakeOrNinja, Make };

// Make, if this process is a part of one of its recipes.
DepfileReader likelyDepfileReader();

// The first prerequisite is the source; each of the others also gets an empty rule, so that deleting it does not stop
// make. Throws a Failure if the reader would mistake a name.
std::string printDepfile(const std::string& target, const std::vector<std::string>& prerequisites,
                         DepfileReader reader = likelyDepfileReader());

} // namespace lazuli::build
