// The generational heap: its spaces, and when to collect which.
//
//   | survivors | nursery | survivors | old | old |
//
// Objects are born in the nursery. One that lives through a collection moves to a survivor space, and after a second
// to the old space; without that wait, the head of every stream would grow old and keep all its successors alive.
// A major collection also moves the old space to its twin.
//
// Invariants:
// - Every old or static slot that points to a young object is remembered. Only `store` makes such slots, and compiled
//   code stores only to update a thunk.
// - The root stack holds nothing but live values, and its sealed part nothing young.
// - Every top-level thunk that can still be used is reached from the root stack, directly or through an Info's `reach`.
//   The others are never traced, so they may dangle.
#pragma once

#include "runtime/abi.h"
#include "runtime/memory/buffer.h"
#include "runtime/platform/pages.h"
#include "runtime/protocol.h"

namespace lazuli::runtime {

struct Space {
    Word* begin = nullptr;
    Word* top = nullptr;
    Word* end = nullptr;

    size_t used() const { return top - begin; }
    size_t room() const { return end - top; }
    size_t capacity() const { return end - begin; }
    bool contains(const void* address) const { return size_t(static_cast<const Word*>(address) - begin) < capacity(); }
};

// How a profiler follows objects. It runs the Collector itself, so built programs hold no code for that.
class HeapObserver {
public:
    // Says whether the collection is to be a major one.
    virtual bool willCollect(const Word* heap, bool majorIsDue) = 0;
    virtual void trace(Space& old, bool major) = 0;
    // It may bring the heap's limit forward, as long as `words` fit.
    virtual void hasCollected(size_t words) = 0;
    virtual void allocatedLarge(const Word* object, size_t words) = 0;
    // The program has ended, in whatever way. Its stacks are still there.
    virtual void willClose() = 0;

protected:
    ~HeapObserver() = default;
};

// Where the objects are, and what decides the next collection.
struct Generations {
    Space nursery_, survivors_, spareSurvivors_, old_, spareOld_;
    size_t nurseryWords_ = 0; // the part of the nursery in use
    size_t majorAt_ = 0;      // the size of the old space, in words, that calls for a major collection
    size_t majorCost_ = 0;    // words traced by the last collection of each kind
    size_t minorCost_ = 0;
    HeapStatistics statistics_;
};

class Heap : Generations {
public:
    // Larger objects are not worth copying out of the nursery.
    static constexpr size_t largeWords = 4096;

    bool open(size_t limit, bool stress, bool compact);
    void close() { memory_.close(); }

    Word* start() const { return nursery_.begin; }
    bool contains(const void* address) const { return memory_.contains(address); }

    // Collects, and returns the new heap pointer, with room for `words`.
    Word* collect(Word* heap, Value* roots, size_t words);
    // An uninitialised old object. May collect, and so move `heap`.
    Word* allocateLarge(Word*& heap, Value* roots, size_t words);

    void remember(Value* slot) { remembered_.push(slot); }
    // The write barrier.
    void store(Value& slot, Value value) {
        slot = value;
        if (protocol::isOld(protocol::direct, reinterpret_cast<Word>(&slot)) && value.isPointer())
            remember(&slot);
    }

    size_t largestObject() const { return old_.capacity(); }

    // Accounts for what was allocated since the last collection.
    void noteEnd(Word* heap);
    const HeapStatistics& statistics() const { return statistics_; }

    void setObserver(HeapObserver& observer) { observer_ = &observer; }
    void dismissObserver();
    const Reservation& memory() const { return memory_; }
    const Space& nursery() const { return nursery_; }

private:
    template <bool Major, typename OnMove>
    friend class Collector;
    friend class Snapshot;

    bool isTimeForMajor() const;
    void collectMinor();
    void collectMajor();

    Reservation memory_;
    size_t leastWords_ = 0; // that are allocated, or promoted, before a collection of them
    bool stress_ = false;
    Word epoch_ = 0; // a static object marked with this has been traced by the current major collection
    Buffer<Value*> remembered_;
    Buffer<Word*> markedStatics_; // still to be scanned
    HeapObserver* observer_ = nullptr;
};

inline Heap& currentHeap() {
    return *active.heap;
}

} // namespace lazuli::runtime
