// Where a run stands, in the terms that Limits use.
#pragma once

#include "terms/outcome.h"

namespace lazuli::reduce {

// Counts the calls of Rules::watched.
struct Watch {
    uint64_t from = 0; // the step from which they have been counted
    uint64_t calls = 0;

    // When a run that has taken `steps` is given new limits.
    void follow(const terms::Limits& limits, uint64_t steps) {
        if (limits.watchFrom > steps)
            *this = {limits.watchFrom};
    }
    // At a call. Says whether it is the one to stop before.
    bool count(const terms::Limits& limits, uint64_t steps) { return steps >= from && ++calls == limits.watchedCall; }
};

struct Position {
    uint64_t steps;
    Watch watch;

    // Whether a run within these limits comes this far.
    bool isWithin(const terms::Limits& limits) const {
        bool isBeforeTheCall = limits.watchedCall == 0 || steps < limits.watchFrom ||
                               (watch.from == limits.watchFrom && watch.calls < limits.watchedCall);
        return steps <= limits.steps && isBeforeTheCall;
    }
};

} // namespace lazuli::reduce
