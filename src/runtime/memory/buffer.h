// A growable array. Built programs do not link the C++ library, and running out of memory is the program's failure.
#pragma once

#include "runtime/run.h"

#include <cstdlib>

namespace lazuli::runtime {

template <typename T>
class Buffer {
public:
    void push(T item) {
        if (size_ == capacity_) [[unlikely]]
            reserve(2 * capacity_ + 64);
        items_[size_++] = item;
    }
    T pop() { return items_[--size_]; }
    void truncate(size_t size) { size_ = size; }

    void reserve(size_t capacity) {
        if (capacity <= capacity_)
            return;
        void* grown = realloc(static_cast<void*>(items_), capacity * sizeof(T)); // NOLINT(bugprone-sizeof-expression)
        if (!grown)
            stop(nullptr, "heap exhausted: the system has no more memory");
        items_ = static_cast<T*>(grown);
        capacity_ = capacity;
    }

    size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    T* data() { return items_; }
    T& operator[](size_t index) { return items_[index]; }

private:
    // Buffers are static and are reused, since a failure unwinds without running destructors.
    T* items_ = nullptr;
    size_t size_ = 0;
    size_t capacity_ = 0;
};

} // namespace lazuli::runtime
