// A sequence for tens of millions of plain values, or for a few. Growing it never moves or copies an element.
#pragma once

#include <array>
#include <bit>
#include <memory>
#include <memory_resource>
#include <type_traits>
#include <utility>

namespace lazuli {

// Its large blocks ask for huge pages. Without them, most of the time of filling a block goes on page faults.
std::pmr::memory_resource& bulkMemory();

// Each block is twice as long as the one before, and takes no real memory until it is used.
template <typename T>
class StableVector {
    static_assert(std::is_trivially_destructible_v<T>);

public:
    StableVector() = default;
    StableVector(size_t count, const T& value) {
        while (size_ < count)
            push_back(value);
    }
    StableVector(StableVector&& other) noexcept { *this = std::move(other); }
    StableVector& operator=(StableVector&& other) noexcept {
        std::swap(blocks_, other.blocks_);
        std::swap(size_, other.size_);
        return *this;
    }
    ~StableVector() {
        for (size_t block = 0; block < blocks_.size() && blocks_[block]; ++block)
            allocator().deallocate(blocks_[block], lengthOf(block));
    }

    size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    T& operator[](size_t index) { return *address(index); }
    const T& operator[](size_t index) const { return *address(index); }
    T& back() { return *address(size_ - 1); }
    const T& back() const { return *address(size_ - 1); }

    void push_back(const T& value) {
        if (size_t block = blockOf(size_); !blocks_[block])
            blocks_[block] = allocator().allocate(lengthOf(block));
        std::construct_at(address(size_++), value);
    }
    void pop_back() { --size_; }

    // Calls `visit(address, bytes)` for the memory that, if it were put back later, would make this as it is now.
    template <typename Visit>
    void forEachRegion(const Visit& visit) {
        visit(&size_, sizeof size_);
        for (size_t block = 0, start = 0; start < size_; start += lengthOf(block++))
            visit(blocks_[block], std::min(lengthOf(block), size_ - start) * sizeof(T));
    }

private:
    static constexpr size_t firstLength = 64;

    static std::pmr::polymorphic_allocator<T> allocator() { return &bulkMemory(); }
    static size_t blockOf(size_t index) { return std::bit_width(index / firstLength + 1) - 1; }
    static size_t lengthOf(size_t block) { return firstLength << block; }
    T* address(size_t index) const {
        size_t block = blockOf(index);
        return blocks_[block] + (index + firstLength - lengthOf(block));
    }

    std::array<T*, 32> blocks_{};
    size_t size_ = 0;
};

} // namespace lazuli
