#pragma once

#include "runtime/run.h"

namespace lazuli::runtime {

// What LAZULI_MAX_HEAP, LAZULI_MAX_STACK, LAZULI_GC_STRESS and LAZULI_STATS ask for.
struct Environment {
    Memory memory;
    bool stats = false;
};

// Complains on standard error, and gives nothing, if a size is malformed.
std::optional<Environment> readEnvironment();

} // namespace lazuli::runtime
