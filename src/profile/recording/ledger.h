// Which account paid for each object. Objects are as they always are, so a profiled program needs the heap that it
// needs under `run`. Beside the heap lies a *stamp* for each of its words.
//
// A charge stamps the word at the heap pointer, and whatever is allocated from there to the next stamp is that
// account's. That covers what the runtime allocates too, with no help from the runtime. When the collector moves an
// object, its stamp goes with it, and a major collection moves every live object, which makes it a census.
#pragma once

#include "profile/recording.h"
#include "runtime/memory/heap.h"

#include <atomic>

namespace lazuli::profile {

class Ledger final : public runtime::HeapObserver {
public:
    Ledger(Recording& recording, runtime::Registers& registers)
        : recording_(recording), registers_(registers), live_(recording.allocated.size()) {}

    // Once the heap is open, and before anything is allocated.
    void open();
    static void charge(core::Account account, const runtime::Word* heap);

    // From any thread or signal handler: makes the next allocation take a census and end the program.
    void requestEnd(int status);
    std::optional<int> requestedEnd() const;

    bool willCollect(const runtime::Word* heap, bool majorIsDue) override;
    void trace(runtime::Space& old, bool major) override;
    void hasCollected(size_t words) override;
    void allocatedLarge(const runtime::Word* object, size_t words) override;
    void willClose() override;

private:
    static constexpr int noStatus = -1;

    void tallyNursery(const runtime::Word* end);
    void takeCensus(runtime::Space& old);
    bool isCensusDue() const;
    bool isWorthKeeping(const Census& census) const;
    void limitNursery(size_t words);

    Recording& recording_;
    runtime::Registers& registers_; // for other threads
    runtime::Reservation stamps_;
    std::vector<std::vector<uint64_t>> live_;   // words, by account and kind
    const runtime::Word* nurseryEnd_ = nullptr; // no charge has stamped a word beyond this
    core::Account resumed_ = core::inherited;   // during a collection, the account that the program was using
    uint64_t allocated_ = 0;
    uint64_t nextCensus_ = 0;
    uint64_t peak_ = 0;
    uint64_t stack_ = 0;
    std::atomic<int> endStatus_ = noStatus;
};

} // namespace lazuli::profile
