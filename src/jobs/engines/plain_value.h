#pragma once

#include "terms/outcome.h"

namespace lazuli::jobs {

// Gives `write` the characters and numbers of a normal form from left to right, as `run` prints a Lazy ML file's value,
// for as long as it returns true. Throws a Failure on meeting anything but data.
void writePlainValue(const terms::Outcome& outcome, const std::function<bool(std::string_view)>& write);

// Whether a normal form of Lazy ML is stuck, outside any function, for want of its input or of a file.
bool waitsForTheWorld(const terms::Outcome& outcome);

} // namespace lazuli::jobs
