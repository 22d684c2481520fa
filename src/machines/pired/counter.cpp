#include "machines/pired/counter.h"

#include <utility>

namespace lazuli::machines::pired {

using Ending = terms::Outcome::Ending;

constexpr uint64_t stepsBetweenPolls = 4096;

void Counter::impose(terms::Limits limits, bool pauses) {
    limits_ = std::move(limits);
    pauses_ = pauses;
    interrupted_ = interrupted_ && !pauses;
    watch_.follow(limits_, outcome.steps);
}

void Counter::keepIn(runtime::Snapshot& snapshot) {
    snapshot.keep(outcome.steps);
    snapshot.keep(watch_);
    snapshot.keep(extending_);
    snapshot.keep(nextIsFree_);
}

bool Counter::enter(const Descriptor& function) {
    bool isWatched = !std::exchange(extending_, false) && !rules_.watched.empty() && function.name == rules_.watched;
    if (isWatched && !isHeldUp() && watch_.count(limits_, outcome.steps))
        return refuse(Ending::Watched, {core::Step::Kind::Call, function.source});
    return !function.step.source || spend(function.step);
}

bool Counter::spend(const core::Step& step) {
    if (isHeldUp())
        return false;
    if (std::exchange(nextIsFree_, false) || rules_.count == core::Count::None)
        return true;
    if (left() == 0)
        return refuse(Ending::Budget, step);
    if (outcome.steps % stepsBetweenPolls == stepsBetweenPolls - 1 && limits_.goOn && !limits_.goOn(outcome.steps))
        interrupted_ = true;
    if (interrupted_ && !pauses_)
        return refuse(Ending::Interrupted, step);
    ++outcome.steps;
    return true;
}

bool Counter::refuse(Ending ending, const core::Step& step) {
    outcome.ending = ending;
    outcome.next = step;
    return false;
}

} // namespace lazuli::machines::pired
