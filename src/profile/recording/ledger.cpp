#include "profile/recording/ledger.h"

#include "profile/recording/stack_gauge.h"
#include "runtime/memory/collector.h"

namespace lazuli::profile {

using core::Account;
using namespace runtime;

namespace {

constexpr uint64_t shortestInterval = 2 * kilobyte;

// How much is allocated between censuses. The length of a run is not known until it ends, so the interval grows with
// it. It grows with the live heap and the stack too, since that is what a census costs. The stack is taken coarsely,
// so that the frames of the runtime, which differ from build to build, do not move the censuses.
uint64_t intervalAfter(const Census& census) {
    constexpr uint64_t cheapHeap = 32 * megabyte;
    uint64_t cost = census.live + roundDown(census.stack, megabyte) / 4;
    return std::max({shortestInterval, census.allocated / 24, cost / 6, cost - std::min(cost, cheapHeap)});
}

Account& stampOf(const Word* address) {
    return protocol::stampOf(reinterpret_cast<Word>(address));
}

// The sampler reads this from its own thread.
void use(Account account) {
    __atomic_store_n(&registers().account, account, __ATOMIC_RELAXED);
}

Kind kindOfObject(Word header) {
    if (kindOf(header) == ConstructorHeader)
        return Kind(FirstConstructor + (header >> headerFamilyShift) + (header >> headerPositionShift & positionMask));
    if (kindOf(header) == InfoHeader)
        return infoOf(header).kind == Info::Function ? Closure : Suspension;
    return blockOf(header) == Block::Double ? BoxedDouble : blockOf(header) == Block::Array ? Array : LargeInteger;
}

} // namespace

void Ledger::open() {
    const Reservation& heap = currentHeap().memory();
    constexpr size_t scale = sizeof(Word) / sizeof(Account);
    if (!stamps_.open((heap.end() - heap.begin()) / scale))
        stop(Remedy::MoreHeap, nullptr, "cannot reserve memory for the profile");
    registers().stamps = reinterpret_cast<Word>(stamps_.begin()) - reinterpret_cast<Word>(heap.begin()) / scale;
    currentHeap().setObserver(*this);
    nextCensus_ = intervalAfter({});
    limitNursery(0);
    charge(Printing, currentHeap().start());
}

void Ledger::charge(Account account, const Word* heap) {
    use(account);
    stampOf(heap) = account;
}

void Ledger::requestEnd(int status) {
    int none = noStatus;
    endStatus_.compare_exchange_strong(none, status);
    __atomic_store_n(&registers_.heapLimit, nullptr, __ATOMIC_RELAXED);
}

std::optional<int> Ledger::requestedEnd() const {
    int status = endStatus_;
    return status == noStatus ? std::nullopt : std::optional(status);
}

bool Ledger::willCollect(const Word* heap, bool majorIsDue) {
    Account interrupted = registers().account;
    use(Profiling);
    stack_ = std::max(stack_, takeStackDepth());
    resumed_ = interrupted;
    tallyNursery(heap);
    nurseryEnd_ = heap;
    bool forCensus = !majorIsDue && (isCensusDue() || requestedEnd());
    use(forCensus ? Profiling : Collecting);
    return majorIsDue || forCensus;
}

// Leaves every word stamped, and so every object that the runtime made.
void Ledger::tallyNursery(const Word* end) {
    Account* run = &stampOf(currentHeap().start());
    Account* last = &stampOf(end);
    allocated_ += (last - run) * sizeof(Word);
    while (run < last) {
        Account account = *run;
        Account* next = run + 1;
        while (next < last && *next == core::inherited)
            *next++ = account;
        recording_.allocated[account] += (next - run) * sizeof(Word);
        run = next;
    }
}

void Ledger::trace(Space& old, bool major) {
    if (major)
        return takeCensus(old);
    auto restamp = [](const Word* from, const Word* to, size_t) { stampOf(to) = stampOf(from); };
    Collector<false, decltype(restamp)>(currentHeap(), old, restamp).collect();
}

void Ledger::takeCensus(Space& old) {
    auto count = [live = live_.data()](const Word* from, const Word* to, size_t words) {
        std::vector<uint64_t>& kinds = live[stampOf(to) = stampOf(from)];
        Kind kind = kindOfObject(*to);
        if (kind >= kinds.size()) [[unlikely]]
            kinds.resize(kind + 1);
        kinds[kind] += words;
    };
    Collector<true, decltype(count)>(currentHeap(), old, count).collect();

    Census census{allocated_, 0, stack_};
    for (Account account = 0; account < live_.size(); ++account) {
        for (uint32_t kind = 0; kind < live_[account].size(); ++kind) {
            if (uint64_t size = std::exchange(live_[account][kind], 0) * sizeof(Word)) {
                census.shares.push_back({account, Kind(kind), size});
                census.live += size;
            }
        }
    }
    if (!isWorthKeeping(census))
        return;
    nextCensus_ = allocated_ + intervalAfter(census);
    peak_ = std::max(peak_, census.live);
    stack_ = 0;
    recording_.censuses.push_back(std::move(census));
}

// The collection comes when the next object would pass the limit, which is a little before it is reached.
bool Ledger::isCensusDue() const {
    return allocated_ + shortestInterval / 2 >= nextCensus_;
}

// Some programs make nearly every collection a major one.
bool Ledger::isWorthKeeping(const Census& census) const {
    uint64_t previous = recording_.censuses.empty() ? 0 : recording_.censuses.back().allocated;
    return isCensusDue() || allocated_ - previous >= allocated_ / 64 || census.live > peak_ + peak_ / 64 ||
           requestedEnd();
}

void Ledger::hasCollected(size_t words) {
    use(Profiling);
    if (std::optional<int> status = requestedEnd())
        finish(*status);
    std::fill(&stampOf(currentHeap().start()), &stampOf(nurseryEnd_) + 1, core::inherited);
    limitNursery(words);
    charge(std::exchange(resumed_, core::inherited), currentHeap().start());
}

// The last word is kept free, or a charge could stamp the first object of the next space.
void Ledger::limitNursery(size_t words) {
    size_t untilCensus = (nextCensus_ - std::min(nextCensus_, allocated_)) / sizeof(Word);
    Word* limit =
        currentHeap().start() + std::max(words, std::min(untilCensus, currentHeap().nursery().capacity() - 1));
    nurseryEnd_ = limit;
    registers().heapLimit = std::min(registers().heapLimit, limit);
}

void Ledger::allocatedLarge(const Word* object, size_t words) {
    stampOf(object) = registers().account;
    recording_.allocated[registers().account] += words * sizeof(Word);
    allocated_ += words * sizeof(Word);
}

void Ledger::willClose() {
    use(Profiling);
    if (resumed_ == core::inherited) {
        // The heap knows where its pointer was only if the program ran to its end. If not, the last stamp tells.
        size_t words = (currentHeap().statistics().allocated - allocated_) / sizeof(Word);
        const Word* end = currentHeap().start() + words;
        const Word* stamped = nurseryEnd_;
        while (stamped > end && stampOf(stamped) == core::inherited)
            --stamped;
        tallyNursery(stamped);
    }
    recording_.lastStack = std::max(stack_, lastStackDepth());
    stamps_.close();
}

} // namespace lazuli::profile
