// A program's two stacks. The machine stack holds return addresses and raw numbers; the root stack holds the values
// that are live across a call, and is all that the collector reads. Each gets half of the limit and ends in a guard.
//
// A minor collection must not rescan a deep stack. So after one, all but the top of the root stack is *sealed*: it
// points to nothing young, and is write-protected so that it stays that way. The fault that a write causes unseals
// it again, which costs compiled code nothing.
#pragma once

#include "runtime/memory/pages.h"
#include "runtime/value.h"

#include <csignal>

namespace lazuli::runtime {

class Stacks {
public:
    bool open(size_t limit);
    void close();

    stack_t machineStack() const;
    Value* rootBase() const { return rootBase_; }
    bool isGuard(const void* address) const { return memory_.contains(address); }

    // Slots below this are sealed.
    Value* sealedEnd() const { return sealedEnd_; }
    // How far a root stack that ends at `top` is worth sealing.
    Value* sealable(Value* top) const;
    void sealBelow(Value* end);
    // Makes `address` writable if it is sealed, and says whether it was.
    bool unseal(const void* address);

private:
    Reservation memory_; // guard, machine stack (growing down), root stack (growing up), guard
    Value* rootBase_ = nullptr;
    Value* volatile sealedEnd_ = nullptr;
};

extern Stacks theStacks;

} // namespace lazuli::runtime
