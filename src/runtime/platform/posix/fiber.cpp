#include "runtime/platform/fiber.h"

#include <ucontext.h>

#include <cstdlib>

// ASan must be told of each change of stack. It objects to `swapcontext`, so the two halves of that are apart.
#if __has_feature(address_sanitizer)
#include <sanitizer/asan_interface.h>
#define LAZULI_TELL_SANITIZER(call) call
#else
#define LAZULI_TELL_SANITIZER(call)
#endif

namespace lazuli::runtime {
namespace {

// Below the frame that calls this, and below what that may use without having claimed it.
[[gnu::noinline]] char* belowCaller() {
    constexpr size_t redZone = 128;
    return static_cast<char*>(__builtin_frame_address(0)) - redZone;
}

} // namespace

struct Fiber::Context {
    ucontext_t registers;
    volatile bool wasLeft = false;
    const void* stack = nullptr;
    size_t stackSize = 0;
};

void Fiber::arrive(Fiber* fiber) {
    LAZULI_TELL_SANITIZER(__sanitizer_finish_switch_fiber(nullptr, &fiber->caller_->stack, &fiber->caller_->stackSize));
    fiber->work_();
}

void Fiber::enter() {
    Context caller, start;
    caller_ = &caller;
    if (!suspended_) {
        getcontext(&start.registers);
        start.registers.uc_stack = {stack_.data(), 0, stack_.size()};
        start.registers.uc_link = nullptr;
        makecontext(&start.registers, reinterpret_cast<void (*)()>(arrive), 1, this);
    }
    [[maybe_unused]] void* fakeFrames = nullptr;
    getcontext(&caller.registers);
    if (!caller.wasLeft) {
        caller.wasLeft = true;
        LAZULI_TELL_SANITIZER(__sanitizer_start_switch_fiber(&fakeFrames, stack_.data(), stack_.size()));
        setcontext(suspended_ ? &suspended_->registers : &start.registers);
    }
    LAZULI_TELL_SANITIZER(__sanitizer_finish_switch_fiber(fakeFrames, nullptr, nullptr));
    caller_ = nullptr;
}

void Fiber::suspend() {
    Context here;
    suspended_ = &here;
    lowest_ = belowCaller();
    getcontext(&here.registers);
    if (!here.wasLeft) {
        here.wasLeft = true;
        leave();
    }
    LAZULI_TELL_SANITIZER(__sanitizer_finish_switch_fiber(nullptr, &caller_->stack, &caller_->stackSize));
    suspended_ = nullptr;
}

void Fiber::leave() {
    LAZULI_TELL_SANITIZER(__sanitizer_start_switch_fiber(nullptr, caller_->stack, caller_->stackSize));
    setcontext(&caller_->registers);
    abort();
}

std::span<char> Fiber::frames() const {
    std::span<char> used(lowest_, stack_.data() + stack_.size());
    LAZULI_TELL_SANITIZER(__asan_unpoison_memory_region(used.data(), used.size()));
    return used;
}

} // namespace lazuli::runtime
