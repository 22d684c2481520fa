#include "runtime/memory/heap.h"

#include "runtime/memory/collector.h"
#include "runtime/platform/clock.h"

#include <algorithm>
#include <atomic>
#include <utility>

namespace lazuli::runtime {
namespace {

constexpr size_t wordsIn(size_t bytes) {
    return bytes / sizeof(Word);
}

constexpr size_t smallestNursery = wordsIn(512 * kilobyte); // leaves half of a typical L2 cache to the program
constexpr size_t cheapNursery = wordsIn(4 * megabyte);      // a larger one has to be earned by a large heap
constexpr size_t largestNursery = wordsIn(16 * megabyte);
constexpr size_t compactNursery = wordsIn(64 * kilobyte);
constexpr size_t alwaysKept = wordsIn(8 * megabyte);    // of a space: touching a fresh page costs more than filling it
constexpr size_t smallPagesFor = wordsIn(2 * megabyte); // a small heap should not cost huge pages
constexpr size_t stressMajorEvery = 61;
constexpr Word poison = 0xDEADDEADDEADDEA9; // a thunk at an address that cannot be read

// Static objects keep their marks from one runtime to the next.
constinit std::atomic<Word> epochs = 0;

} // namespace

bool Heap::open(size_t limit, bool stress, bool compact) {
    size_t young = std::clamp(roundDown(limit / 16, pageSize), pageSize, largestNursery * sizeof(Word));
    size_t old = std::max(roundDown((limit - std::min(limit, 3 * young)) / 2, pageSize), 2 * young);
    if (!memory_.open(3 * young + 2 * old))
        return false;

    auto* next = reinterpret_cast<Word*>(memory_.begin());
    auto carve = [&](size_t bytes) {
        Space space{next, next, next + wordsIn(bytes)};
        next = space.end;
        preferHugePages(space.begin + smallPagesFor, space.end);
        return space;
    };
    survivors_ = carve(young);
    nursery_ = carve(young);
    spareSurvivors_ = carve(young);
    old_ = carve(old);
    spareOld_ = carve(old);

    majorAt_ = leastWords_ = compact ? compactNursery : smallestNursery;
    nurseryWords_ = std::min(leastWords_, nursery_.capacity());
    stress_ = stress;
    registers().youngBase = reinterpret_cast<Word>(memory_.begin());
    registers().youngSize = 3 * young;
    registers().heapLimit = nursery_.begin + (stress ? 0 : nurseryWords_);
    return true;
}

void Heap::dismissObserver() {
    if (observer_)
        std::exchange(observer_, nullptr)->willClose();
}

void Heap::noteEnd(Word* heap) {
    nursery_.top = heap;
    statistics_.allocated += nursery_.used() * sizeof(Word);
    statistics_.peak = std::max(statistics_.peak, (nursery_.used() + survivors_.used() + old_.used()) * sizeof(Word));
}

Word* Heap::collect(Word* heap, Value* roots, size_t words) {
    double began = now();
    noteEnd(heap);
    ++statistics_.collections;
    currentStacks().roots().front().top = roots;
    if (observer_ ? observer_->willCollect(heap, isTimeForMajor()) : isTimeForMajor())
        collectMajor();
    else
        collectMinor();

    if (stress_) {
        std::fill(nursery_.begin, nursery_.top, poison);
        std::fill(survivors_.begin, survivors_.top, poison);
    }
    survivors_.top = survivors_.begin;
    std::swap(survivors_, spareSurvivors_);
    if (words > nursery_.capacity())
        exhaust(Remedy::MoreHeap);
    nurseryWords_ = std::min(std::max(nurseryWords_, words), nursery_.capacity());
    registers().heapLimit = nursery_.begin + (stress_ ? words : nurseryWords_);
    if (observer_)
        observer_->hasCollected(words);
    else
        poll();

    statistics_.seconds += now() - began;
    return nursery_.begin;
}

// A thunk that dies in the old space keeps alive, for minor collections, all of the stream that it was updated with. So
// while those copy more than a major one would, it is the major one that is cheap.
bool Heap::isTimeForMajor() const {
    if (stress_ && statistics_.collections % stressMajorEvery == 0 && old_.used() < leastWords_)
        return true;
    return old_.used() >= majorAt_ || old_.room() < nursery_.used() + survivors_.used() || 2 * majorCost_ < minorCost_;
}

void Heap::collectMinor() {
    size_t before = old_.used();
    if (observer_)
        observer_->trace(old_, false);
    else
        Collector<false>(*this, old_).collect();
    minorCost_ = old_.used() - before + spareSurvivors_.used();
    statistics_.copied += minorCost_ * sizeof(Word);

    // A small nursery stays in the cache; a large one gives objects time to die. It grows while much survives.
    if (minorCost_ > nurseryWords_ / 16 &&
        nurseryWords_ <= (nurseryWords_ < cheapNursery ? 4 * majorCost_ : majorCost_ / 4))
        nurseryWords_ *= 2;
}

void Heap::collectMajor() {
    ++statistics_.majorCollections;
    epoch_ = ++epochs;
    if (observer_)
        observer_->trace(spareOld_, true);
    else
        Collector<true>(*this, spareOld_).collect();
    size_t live = spareOld_.used() + spareSurvivors_.used();
    statistics_.copied += live * sizeof(Word);
    statistics_.peak = std::max(statistics_.peak, (nursery_.used() + old_.used() + live) * sizeof(Word));

    // So close to the limit, the program would do little but collect.
    if (live > old_.capacity() - old_.capacity() / 16)
        exhaust(Remedy::MoreHeap);

    // The stack is traced too, so a deep one has to earn as long a wait as a large heap does.
    majorCost_ = live;
    for (const RootStack& stack : currentStacks().roots())
        majorCost_ += stack.top - stack.base();
    majorAt_ = live + std::max({leastWords_, nurseryWords_ / 2, majorCost_});
    minorCost_ -= minorCost_ / 64; // so that a minor collection is tried again in the end
    if (stress_)
        std::fill(old_.begin, old_.top, poison);

    // The heap shrinks again: only the pages that the next major collection is likely to fill are kept.
    if (old_.used() > alwaysKept) {
        releasePages(old_.begin + std::max(live, alwaysKept), old_.end);
        releasePages(spareOld_.begin + std::max(majorAt_ + nurseryWords_, alwaysKept), spareOld_.end);
    }
    if (nurseryWords_ > std::max(cheapNursery, 2 * majorCost_) && !stress_) {
        nurseryWords_ = cheapNursery;
        for (const Space* space : {&nursery_, &survivors_, &spareSurvivors_})
            releasePages(space->begin + nurseryWords_, space->end);
    }
    old_.top = old_.begin;
    std::swap(old_, spareOld_);
}

Word* Heap::allocateLarge(Word*& heap, Value* roots, size_t words) {
    if (old_.used() >= majorAt_ || words > old_.room()) {
        majorAt_ = 0;
        heap = collect(heap, roots, 0);
    }
    if (words > old_.room())
        exhaust(Remedy::MoreHeap);
    statistics_.allocated += words * sizeof(Word);
    Word* object = old_.top;
    old_.top += words;
    if (observer_)
        observer_->allocatedLarge(object, words);
    return object;
}

Word* lz_collect(Word* heap, Value* roots, size_t words) {
    return currentHeap().collect(heap, roots, words);
}

// Ends the update of a thunk that is not young.
LAZULI_CODE Result lz_remember(Word* heap, Value*, Value self) {
    if (self.field(0).isPointer())
        currentHeap().remember(&self.field(0));
    return {heap, self.field(0)};
}

} // namespace lazuli::runtime
