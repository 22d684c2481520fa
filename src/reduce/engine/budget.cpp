#include "reduce/engine/budget.h"

#include "runtime/run.h"

#include <utility>

namespace lazuli::reduce {
namespace {

using Ending = terms::Outcome::Ending;

// Well under a millisecond of the interpreter's time.
constexpr int64_t slice = 1 << 14;

} // namespace

Budget::Budget(runtime::Registers& registers, bool counts) : fuel_(&registers.fuel), counts_(counts) {
    *fuel_ = counts ? 0 : INT64_MAX;
}

void Budget::impose(const terms::Limits& limits, bool pauses) {
    limits_ = &limits;
    pauses_ = pauses;
    limit_ = int64_t(std::min(limits.steps, terms::unlimited));
    watch_.follow(limits, steps());
}

bool Budget::allows(int64_t steps) const {
    auto taken = int64_t(this->steps());
    return limit_ - taken >= steps || (strideDepth_ > 0 && taken > strideBegan_ && !extended_);
}

void Budget::takeFuelBack() {
    issued_ = int64_t(steps());
    *fuel_ = counts_ ? 0 : *fuel_;
}

bool Budget::refuel(int64_t steps, runtime::Value* roots) {
    takeFuelBack();
    while (pauses_ && !closed_ && !extended_ && (!allows(steps) || isInterrupted()))
        runtime::pause(roots);
    poll();
    if (closed_ || !allows(steps))
        return false;
    *fuel_ = std::max(steps, std::min(slice, limit_ - issued_));
    issued_ += *fuel_;
    return true;
}

void Budget::close(Ending why) {
    takeFuelBack();
    closed_ = closed_.value_or(why);
}

void Budget::poll() {
    if (!closed_ && !extended_ && limits_->abandon && limits_->abandon()) {
        close(Ending::Interrupted);
        runtime::finish(runtime::Interrupted);
    }
    if (!closed_ && isInterrupted())
        close(Ending::Interrupted);
}

void Budget::extend(uint64_t steps) {
    close(Ending::Budget);
    closed_.reset();
    limit_ = issued_ + int64_t(steps);
    extended_ = true;
}

bool Budget::watch() {
    if (std::exchange(overlooks_, false) || closed_ || extended_ || !watch_.count(*limits_, steps()))
        return false;
    close(Ending::Watched);
    return true;
}

void Budget::beginStride(bool hasStepped) {
    if (strideDepth_++ == 0)
        strideBegan_ = int64_t(steps()) - hasStepped;
}

} // namespace lazuli::reduce
