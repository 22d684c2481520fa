// Work on a machine stack of its own, which it can leave and come back to.
#pragma once

#include <span>

namespace lazuli::runtime {

// All that a suspended fiber needs is in this object and in `frames()`. So to copy both back is to turn back its time.
class Fiber {
public:
    void prepare(std::span<char> stack, void (*work)()) { stack_ = stack, work_ = work; }

    // Starts the work or goes on with it, and returns when that calls `suspend` or `leave`.
    void enter();

    // From the work. `leave` unwinds nothing, and may be called from the handler of a signal that has interrupted it.
    void suspend();
    [[noreturn]] void leave();

    // While it is suspended, the part of the stack that is in use.
    std::span<char> frames() const;

private:
    struct Context;
    static void arrive(Fiber* fiber);

    std::span<char> stack_;
    void (*work_)() = nullptr;
    Context* caller_ = nullptr;    // on the stack of `enter`
    Context* suspended_ = nullptr; // on the fiber's own
    char* lowest_ = nullptr;
};

} // namespace lazuli::runtime
