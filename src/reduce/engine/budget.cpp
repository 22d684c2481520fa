#include "reduce/engine/budget.h"

#include "runtime/run.h"

#include <algorithm>
#include <utility>

namespace lazuli::reduce {
namespace {

// Well under a millisecond of the interpreter's time.
constexpr int64_t slice = 1 << 14;

int64_t& fuel = runtime::registers().fuel;

} // namespace

Budget::Budget(const Limits& limits, bool counts)
    : limits_(limits), counts_(counts), limit_(int64_t(std::min(limits.steps, unlimited))) {
    fuel = counts ? 0 : INT64_MAX;
}

bool Budget::refuel(int64_t steps) {
    poll();
    auto taken = int64_t(this->steps());
    bool striding = strideDepth_ > 0 && taken > strideBegan_ && !extended_;
    if (closed_ || (limit_ - taken < steps && !striding))
        return false;
    fuel = std::max(steps, std::min(slice, limit_ - taken));
    issued_ = taken + fuel;
    return true;
}

void Budget::close(Outcome::Ending why) {
    issued_ = int64_t(steps());
    fuel = counts_ ? 0 : fuel;
    closed_ = closed_.value_or(why);
}

void Budget::poll() {
    if (!closed_ && !extended_ && limits_.abandon && limits_.abandon()) {
        close(Outcome::Ending::Interrupted);
        runtime::finish(runtime::Interrupted);
    }
    if (!closed_ && limits_.goOn && !limits_.goOn(steps()))
        close(Outcome::Ending::Interrupted);
}

void Budget::extend(uint64_t steps) {
    close(Outcome::Ending::Budget);
    closed_.reset();
    limit_ = issued_ + int64_t(steps);
    extended_ = true;
}

bool Budget::watch() {
    if (std::exchange(overlooks_, false) || closed_ || extended_ || ++watchedCalls_ != limits_.watchedCall)
        return false;
    close(Outcome::Ending::Watched);
    return true;
}

void Budget::beginStride(bool hasStepped) {
    if (strideDepth_++ == 0)
        strideBegan_ = int64_t(steps()) - hasStepped;
}

} // namespace lazuli::reduce
