// Cutting short the results of reduction, which are printed only once they have been computed.
#pragma once

#include "jobs/reduction.h"

namespace lazuli::jobs {

constexpr size_t noLimit = SIZE_MAX;

// At most `limit` bytes of the text, and then `...`.
std::string abridged(std::string text, size_t limit);

// Reduces to the normal form, unless the part that is finished turns out to be more than `limit` bytes can show. The
// result is then a stop, some way past `stepsTaken`.
Stop reduceAsFarAsShown(Reduction& reduction, const Goal& goal, size_t limit, uint64_t stepsTaken = 0);

} // namespace lazuli::jobs
