#include "reduce/checkpoints.h"

namespace lazuli::reduce {
namespace {

// For all but the latest.
constexpr size_t mostBytes = 64 * megabyte;

} // namespace

void Checkpoints::add(Checkpoint checkpoint) {
    if (!checkpoint.memory->isWhole())
        return;
    uint64_t latest = checkpoint.position.steps;
    kept_.push_back(std::move(checkpoint));
    size_t bytes = 0;
    for (size_t i = kept_.size() - 1; i-- > 0;) {
        uint64_t next = kept_[i + 1].position.steps, previous = i > 0 ? kept_[i - 1].position.steps : 0;
        size_t size = kept_[i].memory->bytes();
        if (next - previous <= std::max(leastGap, latest - next) || bytes + size > mostBytes)
            kept_.erase(kept_.begin() + ptrdiff_t(i));
        else
            bytes += size;
    }
}

const Checkpoint* Checkpoints::latestWithin(const terms::Limits& limits) {
    while (!kept_.empty() && !kept_.back().position.isWithin(limits))
        kept_.pop_back();
    return kept_.empty() ? nullptr : &kept_.back();
}

} // namespace lazuli::reduce
