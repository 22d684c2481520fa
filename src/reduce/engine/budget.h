// The steps that a program may still take. Compiled code counts down the fuel register, which holds one slice of them,
// and between slices the outside gets a word in.
#pragma once

#include "reduce/position.h"
#include "runtime/abi.h"

namespace lazuli::reduce {

class Budget {
public:
    Budget(runtime::Registers& registers, bool counts);

    // Before the run, or while it is paused. The limits must last while it runs.
    void impose(const terms::Limits& limits, bool pauses);

    Position position() const { return {steps(), watch_}; }
    uint64_t steps() const { return counts_ ? issued_ - *fuel_ : 0; }
    // Why nothing more is granted, once that is so.
    std::optional<terms::Outcome::Ending> closed() const { return closed_; }

    // `roots` is the top of the root stack. Nothing is collected.
    bool spend(int64_t steps, runtime::Value* roots) {
        if (*fuel_ < steps && !refuel(steps, roots)) [[unlikely]]
            return false;
        *fuel_ -= steps;
        return true;
    }
    // For steps that compiled code is about to count, though they have been paid for or are free.
    void refund(int64_t steps) const { *fuel_ += counts_ ? steps : 0; }
    // Makes the fuel at least `steps`, if that many are left.
    bool refuel(int64_t steps, runtime::Value* roots);
    void close(terms::Outcome::Ending why);
    // Asks the outside whether to go on, and closes if not.
    void poll();
    // Lifts the limit by `steps` from now, and with it every other reason to stop.
    void extend(uint64_t steps);

    // Says whether this is the call to stop before.
    bool watch();
    void overlookNextCall() { overlooks_ = true; }

    // A *stride* is a skipped call. While one is under way and has taken a step, the limit does not hold.
    void beginStride(bool hasStepped);
    void endStride() { --strideDepth_; }

private:
    bool allows(int64_t steps) const;
    bool isInterrupted() const { return limits_->goOn && !limits_->goOn(steps()); }
    void takeFuelBack();

    int64_t* fuel_;
    bool counts_;
    const terms::Limits* limits_ = nullptr;
    bool pauses_ = false;
    int64_t limit_ = 0;
    int64_t issued_ = 0;
    std::optional<terms::Outcome::Ending> closed_;
    Watch watch_;
    bool overlooks_ = false;
    bool extended_ = false;
    size_t strideDepth_ = 0;
    int64_t strideBegan_ = 0;
};

} // namespace lazuli::reduce
