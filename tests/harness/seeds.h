#pragma once

#include <gtest/gtest.h>

#include <stdexcept>

namespace lazuli::test {

// The seeds of a property test. LAZULI_SEEDS=FIRST:COUNT searches further.
inline auto seeds(unsigned count) {
    unsigned first = 0;
    if (const char* chosen = getenv("LAZULI_SEEDS"); chosen && (sscanf(chosen, "%u:%u", &first, &count) != 2 || !count))
        throw std::invalid_argument("LAZULI_SEEDS must be FIRST:COUNT, with a count above 0");
    return testing::Range(first, first + count);
}

} // namespace lazuli::test
