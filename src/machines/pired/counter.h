// The reduction counter r. Once it has refused a reduction it refuses every one, and the code that is left only builds
// closures (section 7).
#pragma once

#include "machines/pired/descriptor.h"
#include "reduce/position.h"
#include "runtime/snapshot.h"

namespace lazuli::machines::pired {

class Counter {
public:
    explicit Counter(const core::Rules& rules) : rules_(rules) {}

    // Before the run, or while it is paused.
    void impose(terms::Limits limits, bool pauses);
    reduce::Position position() const { return {outcome.steps, watch_}; }
    void keepIn(runtime::Snapshot& snapshot);

    uint64_t left() const { return limits_.steps - outcome.steps; }
    // Whether a run that is to be resumed has to pause now, before the next reduction is refused.
    bool isPauseDue() const { return pauses_ && (left() == 0 || interrupted_) && !isHeldUp(); }

    // Each says whether the machine may go on.
    bool enter(const Descriptor& function);
    bool spend(const core::Step& step);

    // The next call is an η-extension.
    void extend(bool isFree) { extending_ = true, nextIsFree_ = isFree; }

    // A failure holds up all that is under way, as a refusal does, but only as far out as the nearest λ.
    struct Fault {
        Span span;
        std::string message;
        bool itself = false;
    };
    std::optional<Fault> fault;
    bool isHeldUp() const { return fault || outcome.isStop(); }

    terms::Outcome outcome;

private:
    bool refuse(terms::Outcome::Ending ending, const core::Step& step);

    core::Rules rules_;
    terms::Limits limits_;
    reduce::Watch watch_;
    bool pauses_ = false, interrupted_ = false;
    bool extending_ = false, nextIsFree_ = false;
};

} // namespace lazuli::machines::pired
