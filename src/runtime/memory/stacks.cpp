#include "runtime/memory/stacks.h"

#include <sys/mman.h>

#include <algorithm>

namespace lazuli::runtime {
namespace {

constexpr size_t guardSize = hugePageSize;     // larger than any frame
constexpr size_t runtimeRoom = 256 * kilobyte; // for the collector, GMP and the C library, on top of the limit
constexpr size_t smallPagesFor = 2 * megabyte; // a shallow stack should not cost a huge page
constexpr size_t slotsPerPage = pageSize / sizeof(Value);

} // namespace

Stacks theStacks;

bool Stacks::open(size_t limit) {
    size_t half = roundUp(limit / 2 + 1, pageSize);
    if (!memory_.open(guardSize + runtimeRoom + 2 * half + guardSize))
        return false;
    char* middle = memory_.end() - guardSize - half;
    mprotect(memory_.begin(), guardSize, PROT_NONE);
    mprotect(memory_.end() - guardSize, guardSize, PROT_NONE);
    preferHugePages(memory_.begin() + guardSize, middle - smallPagesFor);
    preferHugePages(middle + smallPagesFor, middle + half);
    sealedEnd_ = rootBase_ = reinterpret_cast<Value*>(middle);
    return true;
}

void Stacks::close() {
    memory_.close();
    sealedEnd_ = rootBase_ = nullptr;
}

stack_t Stacks::machineStack() const {
    char* lowest = memory_.begin() + guardSize;
    return {lowest, 0, size_t(reinterpret_cast<char*>(rootBase_) - lowest)};
}

// One whole page stays open below the top, so that a stack that hovers does not keep faulting.
Value* Stacks::sealable(Value* top) const {
    size_t whole = roundDown(top - rootBase_, slotsPerPage);
    Value* alreadySealed = std::min<Value*>(+sealedEnd_, rootBase_ + whole);
    return std::max(alreadySealed, rootBase_ + whole - std::min(whole, slotsPerPage));
}

void Stacks::sealBelow(Value* end) {
    Value* old = sealedEnd_;
    if (end > old)
        mprotect(old, (end - old) * sizeof(Value), PROT_READ);
    else if (end < old)
        mprotect(end, (old - end) * sizeof(Value), PROT_READ | PROT_WRITE);
    sealedEnd_ = end;
}

bool Stacks::unseal(const void* address) {
    const auto* slot = static_cast<const Value*>(address);
    if (slot < rootBase_ || slot >= sealedEnd_)
        return false;
    sealBelow(rootBase_ + roundDown(slot - rootBase_, slotsPerPage));
    return true;
}

} // namespace lazuli::runtime
