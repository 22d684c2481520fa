// Cutting short the results of reduction, which are printed only once they have been computed.
#pragma once

#include "driver/reduction.h"

namespace lazuli::repl {

// At most `limit` bytes of the text, and then `...`.
std::string abridged(std::string text, size_t limit);

// Reduces to the normal form, unless the part that is finished turns out to be more than `limit` bytes can show. The
// result is then a stop, some way past `stepsTaken`.
terms::Outcome reduceAsFarAsShown(driver::Reduction& reduction, terms::Limits limits, size_t limit,
                                  uint64_t stepsTaken = 0);

} // namespace lazuli::repl
