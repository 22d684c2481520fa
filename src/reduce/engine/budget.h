// The steps that a program may still take. Compiled code counts down the fuel register, which holds one slice of them,
// and between slices the outside gets a word in.
#pragma once

#include "runtime/abi.h"
#include "terms/outcome.h"

namespace lazuli::reduce {

using namespace terms;

class Budget {
public:
    Budget(const Limits& limits, bool counts);

    uint64_t steps() const { return counts_ ? issued_ - runtime::registers().fuel : 0; }
    // Why nothing more is granted, once that is so.
    std::optional<Outcome::Ending> closed() const { return closed_; }

    bool spend(int64_t steps) {
        if (runtime::registers().fuel < steps && !refuel(steps)) [[unlikely]]
            return false;
        runtime::registers().fuel -= steps;
        return true;
    }
    // For steps that compiled code is about to count, though they have been paid for or are free.
    void refund(int64_t steps) const { runtime::registers().fuel += counts_ ? steps : 0; }
    // Makes the fuel at least `steps`, if that many are left.
    bool refuel(int64_t steps);
    void close(Outcome::Ending why);
    // Asks the outside whether to go on, and closes if not.
    void poll();
    // Lifts the limit by `steps` from now, and with it every other reason to stop.
    void extend(uint64_t steps);

    // Says whether this is the call to stop before.
    bool watch();
    void overlookNextCall() { overlooks_ = true; }

    // While a skipped call is under way and has taken a step, the limit does not hold.
    void beginStride(bool hasStepped);
    void endStride() { --strideDepth_; }

private:
    const Limits& limits_;
    const bool counts_;
    int64_t limit_;
    int64_t issued_ = 0;
    std::optional<Outcome::Ending> closed_;
    uint64_t watchedCalls_ = 0;
    bool overlooks_ = false;
    bool extended_ = false;
    size_t strideDepth_ = 0;
    int64_t strideBegan_ = 0;
};

} // namespace lazuli::reduce
