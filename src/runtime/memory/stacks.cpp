#include "runtime/memory/stacks.h"

#include "runtime/run.h"

#include <algorithm>

namespace lazuli::runtime {
namespace {

constexpr size_t guardSize = hugePageSize;     // larger than any frame
constexpr size_t runtimeRoom = 256 * kilobyte; // for the collector, GMP and the C library, on top of the limit
constexpr size_t handlerRoom = 128 * kilobyte;
constexpr size_t smallPagesFor = 2 * megabyte; // a shallow stack should not cost a huge page
constexpr size_t slotsPerPage = pageSize / sizeof(Value);

Value* prepareRoots(char* base, size_t size) {
    protectPages(base + size, base + size + guardSize, Protection::None);
    preferHugePages(base + smallPagesFor, base + size);
    return reinterpret_cast<Value*>(base);
}

} // namespace

bool Stacks::open(size_t limit) {
    half_ = roundUp(limit / 2 + 1, pageSize);
    Reservation& memory = memory_[0];
    if (!memory.open(handlerRoom + guardSize + runtimeRoom + 2 * half_ + guardSize))
        return false;
    char* middle = memory.end() - guardSize - half_;
    char* guard = memory.begin() + handlerRoom;
    protectPages(guard, guard + guardSize, Protection::None);
    preferHugePages(guard + guardSize, middle - smallPagesFor);
    roots_[0].start(prepareRoots(middle, half_));
    count_ = 1;
    return true;
}

RootStack& Stacks::add() {
    size_t size = std::min(half_, roundUp(reservableMemory() / mostRootStacks, pageSize));
    if (count_ == mostRootStacks || !memory_[count_].open(size + guardSize))
        stop(Remedy::MoreStack, nullptr, "cannot reserve memory for the machine's stacks");
    roots_[count_].start(prepareRoots(memory_[count_].begin(), size));
    return roots_[count_++];
}

void Stacks::close() {
    for (; count_ > 0; --count_)
        memory_[count_ - 1].close();
}

std::span<char> Stacks::machineStack() const {
    return {memory_[0].begin() + handlerRoom + guardSize, reinterpret_cast<char*>(roots_[0].base())};
}

std::span<char> Stacks::handlerStack() const {
    return {memory_[0].begin(), handlerRoom};
}

bool Stacks::isGuard(const void* address) const {
    return std::any_of(memory_, memory_ + count_, [&](const Reservation& memory) { return memory.contains(address); });
}

bool Stacks::unseal(const void* address) {
    return std::ranges::any_of(roots(), [&](RootStack& stack) { return stack.unseal(address); });
}

// One whole page stays open below the top, so that a stack that hovers does not keep faulting.
Value* RootStack::sealable() const {
    size_t whole = roundDown(top - base_, slotsPerPage);
    Value* alreadySealed = std::min<Value*>(+sealedEnd_, base_ + whole);
    return std::max(alreadySealed, base_ + whole - std::min(whole, slotsPerPage));
}

void RootStack::sealBelow(Value* end) {
    Value* old = sealedEnd_;
    if (end > old)
        protectPages(old, end, Protection::Read);
    else if (end < old)
        protectPages(end, old, Protection::Write);
    sealedEnd_ = end;
}

bool RootStack::unseal(const void* address) {
    const auto* slot = static_cast<const Value*>(address);
    if (slot < base_ || slot >= sealedEnd_)
        return false;
    sealBelow(base_ + roundDown(slot - base_, slotsPerPage));
    return true;
}

} // namespace lazuli::runtime
