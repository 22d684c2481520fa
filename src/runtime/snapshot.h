// A paused run, kept so that it can be taken up from there again, whatever it has gone on to do.
//
// It is a copy of memory, to be put back at the same addresses: the heap's spaces and the stacks, as far as they are in
// use. That is sound since no frame on the program's stack owns anything outside it. Input and output are not undone.
#pragma once

#include "runtime/runtime.h"

namespace lazuli::runtime {

class Snapshot {
public:
    // It gives up, and is not whole, rather than take more than `mostBytes`.
    Snapshot(Runtime& paused, size_t mostBytes);

    // Adds memory outside the runtime that the run may change.
    void keep(void* address, size_t bytes);
    template <typename T>
    void keep(T& object) {
        static_assert(std::is_trivially_copyable_v<T>);
        keep(static_cast<void*>(&object), sizeof(T));
    }

    bool isWhole() const { return isWhole_; }
    size_t bytes() const { return copies_.size(); }

    // The runtime is then paused where it was.
    void restore() const;

private:
    // Each is followed by its bytes.
    struct Region {
        void* address;
        size_t bytes;
    };

    template <typename T>
    void keepAll(std::span<T> items) {
        keep(static_cast<void*>(items.data()), items.size_bytes());
    }

    Runtime& runtime_;
    size_t mostBytes_;
    size_t remembered_;
    bool isWhole_ = true;
    Buffer<char> copies_;
};

} // namespace lazuli::runtime
