// Touching memory that is protected, or is not there.
#pragma once

#include <span>

namespace lazuli::runtime {

// For its lifetime, a fault on this thread goes to `handler`, which runs on `stack` since the fault may be that the
// usual one has run out. If the handler returns, the access is tried again.
class FaultTrap {
public:
    FaultTrap(void (*handler)(const void* address), std::span<char> stack);
    ~FaultTrap();
    FaultTrap(const FaultTrap&) = delete;
    FaultTrap& operator=(const FaultTrap&) = delete;

private:
    std::span<char> earlierStack_;
};

} // namespace lazuli::runtime
