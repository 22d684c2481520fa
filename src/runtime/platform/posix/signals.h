// What signals mean to the one running program that has them.
#pragma once

#include "runtime/io/output.h"

namespace lazuli::runtime {

// False if another program has them. Unless it `endsProcess`, it leaves SIGINT alone and only notes a closed pipe.
bool takeSignals(Output& standardOutput, bool endsProcess);
void releaseSignals();

// The timer that flushes the output.
void setFlushTimer(bool running);

// The process is about to end or be suspended, and must not wait for a slow reader.
bool isInAHurry();
bool hasLostReader();

} // namespace lazuli::runtime
