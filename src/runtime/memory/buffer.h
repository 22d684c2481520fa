// A growable array. Built programs do not link the C++ library, and running out of memory is the program's failure.
#pragma once

#include "runtime/run.h"

#include <algorithm>
#include <cstdlib>

namespace lazuli::runtime {

// A failure runs no destructors on the program's stack, so a Buffer belongs to the Runtime.
template <typename T>
class Buffer {
public:
    Buffer() = default;
    ~Buffer() { free(static_cast<void*>(items_)); }
    Buffer(const Buffer&) = delete;
    Buffer& operator=(const Buffer&) = delete;

    void push(T item) {
        if (size_ == capacity_) [[unlikely]]
            reserve(size_ + 1);
        items_[size_++] = item;
    }
    void append(const T* items, size_t count) {
        reserve(size_ + count);
        std::copy_n(items, count, items_ + size_);
        size_ += count;
    }
    T pop() { return items_[--size_]; }
    // To any size that it has had.
    void truncate(size_t size) { size_ = size; }

    [[gnu::noinline]] bool tryToReserve(size_t capacity) {
        if (capacity <= capacity_)
            return true;
        capacity = std::max(capacity, 2 * capacity_ + 64);
        void* grown = realloc(static_cast<void*>(items_), capacity * sizeof(T)); // NOLINT(bugprone-sizeof-expression)
        if (grown) {
            items_ = static_cast<T*>(grown);
            capacity_ = capacity;
        }
        return grown;
    }
    void reserve(size_t capacity) {
        if (!tryToReserve(capacity))
            stop(nullptr, "heap exhausted: the system has no more memory");
    }

    size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    T* data() const { return items_; }
    T* begin() const { return items_; }
    T* end() const { return items_ + size_; }
    T& operator[](size_t index) { return items_[index]; }

private:
    T* items_ = nullptr;
    size_t size_ = 0;
    size_t capacity_ = 0;
};

} // namespace lazuli::runtime
