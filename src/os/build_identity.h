#pragma once

#include <string>

namespace lazuli::os {

// A digest that differs between any two builds of Lazuli.
std::string buildIdentity();

} // namespace lazuli::os
