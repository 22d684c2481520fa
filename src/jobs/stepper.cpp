#include "jobs/stepper.h"

#include "jobs/abridging.h"

#include <utility>

namespace lazuli::jobs {
namespace {

ReductionOptions resumable(ReductionOptions options) {
    options.resumable = true;
    return options;
}

} // namespace

Stepper::Stepper(Program program, const Sources& sources, const Settings& settings, ReductionOptions options)
    : reduction_(std::move(program), sources, settings, resumable(std::move(options))) {}

// Running out of memory is no step of the program's, so there is no last step before it.
bool Stepper::settle(Stop reached) {
    failed_.reset();
    lastRule_.reset();
    hasMoved_ = true;
    for (uint64_t steps = unlimited; reached.failure;) {
        bool hasStepBefore = steps > 0 && (reached.failure->itself || reached.failure->span.known());
        steps = std::min(steps, std::max<uint64_t>(reached.steps, 1)) - 1;
        failed_ = stop_ = reached;
        if (!hasStepBefore)
            return false;
        reached = reduction_.run({.steps = steps});
    }
    stop_ = std::move(reached);
    return true;
}

bool Stepper::moveTo(uint64_t steps) {
    Stop before = stop_;
    Goal goal = bounds;
    goal.steps = steps;
    bool hasProgram = settle(reduction_.run(goal));
    if (before.hasStepsLeft() && stop_.steps == before.steps + 1)
        lastRule_ = before.nextRule;
    return hasProgram;
}

bool Stepper::moveToCallAfter(uint64_t steps) {
    return settle(reduction_.run({unlimited, 1, steps + 1, bounds.goOn}));
}

bool Stepper::finish(size_t limit, uint64_t from) {
    return settle(reduceAsFarAsShown(reduction_, bounds, limit, from));
}

bool Stepper::advance() {
    if (!hasMoved_)
        return moveTo(0);
    if (stop_.ending != Ending::Budget || failed_)
        return false;
    // A short move may be over before it asks.
    if (bounds.goOn && !bounds.goOn(stop_.steps)) {
        stop_.ending = Ending::Interrupted;
        return false;
    }
    Goal goal = bounds;
    goal.steps = stop_.steps + 1;
    Stop next = reduction_.run(goal);
    lastRule_ = stop_.nextRule;
    if (next.failure) {
        failed_ = std::move(next);
        return false;
    }
    // No step was taken if the next is the watched call, or the move was cut short.
    if (next.steps <= stop_.steps) {
        stop_.ending = next.ending;
        return false;
    }
    stop_ = std::move(next);
    return true;
}

const std::string& Stepper::lastRule() {
    if (!lastRule_ && stop_.steps > 0) {
        lastRule_ = reduction_.run({.steps = stop_.steps - 1}).nextRule;
        reduction_.run({.steps = stop_.steps});
    }
    return lastRule_ ? *lastRule_ : lastRule_.emplace();
}

} // namespace lazuli::jobs
