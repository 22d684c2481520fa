#include "runtime/snapshot.h"

#include <cstring>

namespace lazuli::runtime {

// The remembered slots come first, and have no address, since their buffer may move.
Snapshot::Snapshot(Runtime& paused, size_t mostBytes)
    : runtime_(paused), mostBytes_(mostBytes), remembered_(paused.heap.remembered_.size()) {
    Heap& heap = paused.heap;
    keepAll(std::span(heap.remembered_.data(), remembered_));
    keep(static_cast<Generations&>(heap));
    keepAll(std::span(heap.nursery_.begin, paused.registers_.heapLimit));
    keepAll(std::span(heap.survivors_.begin, heap.survivors_.top));
    keepAll(std::span(heap.old_.begin, heap.old_.top));
    for (RootStack& stack : paused.stacks.roots()) {
        keepAll(std::span(stack.base(), stack.top));
        keep(stack.top);
    }
    keepAll(paused.fiber_.frames());
    keep(paused.fiber_);
    keep(paused.registers_);
    keep(paused.innermostCatch);
}

void Snapshot::keep(void* address, size_t bytes) {
    Region region{address, bytes};
    size_t wanted = copies_.size() + sizeof region + bytes;
    isWhole_ = isWhole_ && wanted <= mostBytes_ && copies_.tryToReserve(wanted);
    if (!isWhole_)
        return;
    copies_.append(reinterpret_cast<const char*>(&region), sizeof region);
    copies_.append(static_cast<const char*>(address), bytes);
}

void Snapshot::restore() const {
    for (RootStack& stack : runtime_.stacks.roots())
        stack.sealBelow(stack.base());
    Buffer<Value*>& remembered = runtime_.heap.remembered_;
    remembered.truncate(remembered_);
    for (size_t next = 0; next < copies_.size();) {
        Region region = {};
        memcpy(&region, copies_.data() + next, sizeof region);
        if (region.bytes > 0)
            memcpy(next == 0 ? static_cast<void*>(remembered.data()) : region.address,
                   copies_.data() + next + sizeof region, region.bytes);
        next += sizeof region + region.bytes;
    }
    runtime_.fiber_.frames(); // which tells a sanitizer that they are in use again
}

} // namespace lazuli::runtime
