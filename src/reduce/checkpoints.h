// The points from which a run can be taken up again: the latest, and earlier ones at distances that double. So a step
// forward replays nothing, and a step back little more than it goes back.
#pragma once

#include "reduce/position.h"
#include "runtime/snapshot.h"

#include <memory>

namespace lazuli::reduce {

struct Checkpoint {
    Position position;
    std::unique_ptr<runtime::Snapshot> memory;
    std::function<void()> restoreObjects; // those that cannot be copied as bytes, if there are any
};

class Checkpoints {
public:
    // None is kept so near to the one before it, except the latest.
    static constexpr uint64_t leastGap = 256;

    void add(Checkpoint checkpoint);

    // The latest that a run within these limits would pass, if there is one. Any after it are dropped.
    const Checkpoint* latestWithin(const terms::Limits& limits);

private:
    std::vector<Checkpoint> kept_; // in the order of the run
};

} // namespace lazuli::reduce
