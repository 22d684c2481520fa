#pragma once

#include <atomic>

namespace lazuli::runtime {

// Something that the whole process has one of, and that has to be changed for as long as any thread needs it so.
class SharedSetting {
public:
    constexpr SharedSetting(void (*change)(), void (*undo)()) : change_(change), undo_(undo) {}

    void need() { count(1, change_); }
    void release() { count(-1, undo_); }

private:
    void count(int more, void (*atZero)()) {
        while (busy_.test_and_set(std::memory_order_acquire)) {
        }
        if (users_ == 0 || users_ + more == 0)
            atZero();
        users_ += more;
        busy_.clear(std::memory_order_release);
    }

    void (*change_)();
    void (*undo_)();
    std::atomic_flag busy_;
    int users_ = 0;
};

} // namespace lazuli::runtime
