// Files as lazy lists of Char.
#pragma once

#include "runtime/evaluation/mutator.h"

namespace lazuli::runtime {

// A thunk for the rest of an open file, which it closes at the end.
Value lazyContents(Mutator& mutator, int descriptor);

// After this long with nothing on standard input, a read gives a hiaton. A negative time waits for ever.
void setInputTimeout(int64_t milliseconds);

} // namespace lazuli::runtime
