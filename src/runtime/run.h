// A run as the program's own code sees it. Everything here is about the runtime that is running on this thread.
#pragma once

#include "runtime/abi.h"
#include "runtime/report.h"

namespace lazuli::runtime {

struct Memory {
    size_t maxHeap = 0; // in bytes; 0 takes the default
    size_t maxStack = 0;
    bool stress = false; // collect at every allocation

    // A half and a quarter of what the process may use.
    Memory withDefaults() const;
};

// The limits in force.
const Memory& currentMemory();

// These end the run from anywhere, after flushing its output. Nothing is unwound, so a frame on the program's stack
// must own no memory while it allocates or evaluates.
[[noreturn]] void finish(int status);
[[noreturn]] __attribute__((format(printf, 2, 3))) void stop(Site site, const char* format, ...);
[[noreturn]] __attribute__((format(printf, 3, 4))) void stop(Remedy remedy, Site site, const char* format, ...);
// For Remedy::MoreHeap or Remedy::MoreStack.
[[noreturn]] void exhaust(Remedy lack);

// Ends the run if the host says so.
void poll();

// Returns from Runtime::start or Runtime::resume, and itself returns at the next `resume`. Nothing moves meanwhile.
void pause(Value* roots);

} // namespace lazuli::runtime
