// A program's two stacks. The machine stack holds return addresses and raw numbers; the root stack holds the values
// that are live across a call, and is what the collector reads. Each gets half of the limit and ends in a guard. An
// abstract machine may add root stacks of its own.
//
// A minor collection must not rescan a deep stack. So after one, all but the top of a root stack is *sealed*: it
// points to nothing young, and is write-protected so that it stays that way. The fault that a write causes unseals
// it again, which costs compiled code nothing.
#pragma once

#include "runtime/abi.h"
#include "runtime/platform/pages.h"

#include <span>

namespace lazuli::runtime {

// It grows upwards.
class RootStack {
public:
    void start(Value* base) { sealedEnd_ = top = base_ = base; }
    Value* base() const { return base_; }

    // Slots below this are sealed.
    Value* sealedEnd() const { return sealedEnd_; }
    // How far it is worth sealing.
    Value* sealable() const;
    void sealBelow(Value* end);
    // Makes `address` writable if it is sealed, and says whether it was.
    bool unseal(const void* address);

    Value* top = nullptr; // the first free slot; it has to be right only at a collection or a pause

private:
    Value* base_ = nullptr;
    Value* volatile sealedEnd_ = nullptr;
};

class Stacks {
public:
    bool open(size_t limit);
    void close();

    std::span<char> machineStack() const;
    std::span<char> handlerStack() const; // for when that one has run out
    // The program's own comes first.
    std::span<RootStack> roots() { return {roots_, count_}; }
    // One more, for the rest of the run. It is as large as the first, unless the process may not reserve so much.
    RootStack& add();

    bool isGuard(const void* address) const;
    bool unseal(const void* address);

    static constexpr size_t mostRootStacks = 6;

private:
    // The first is: handlers' stack, guard, machine stack (growing down), root stack, guard. The others are a root
    // stack and a guard.
    Reservation memory_[mostRootStacks];
    RootStack roots_[mostRootStacks];
    size_t count_ = 0;
    size_t half_ = 0;
};

inline Stacks& currentStacks() {
    return *active.stacks;
}

} // namespace lazuli::runtime
