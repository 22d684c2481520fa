// Failures, and `catch`.
#pragma once

#include "runtime/evaluation/mutator.h"

namespace lazuli::runtime {

// Fails with a message of the runtime's own. `catch` gets the text; otherwise it is reported at `site`.
[[noreturn]] void failAt(Mutator& mutator, Site site, const char* message);

// What some work gave, or the message that it failed with.
struct Attempt {
    Value value;
    bool failed;
};
Attempt attempt(Mutator& mutator, Value (*work)(Mutator&, const void*), const void* context);

} // namespace lazuli::runtime
