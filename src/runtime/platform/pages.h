// Memory as the operating system hands it out.
#pragma once

#include "support/size.h"

#include <cstddef>

namespace lazuli::runtime {

constexpr size_t pageSize = 64 * kilobyte; // a multiple of every supported system's
constexpr size_t hugePageSize = 2 * megabyte;

constexpr size_t roundUp(size_t size, size_t unit) {
    return (size + unit - 1) / unit * unit;
}
constexpr size_t roundDown(size_t size, size_t unit) {
    return size / unit * unit;
}

// A range of addresses whose pages cost nothing until they are touched.
class Reservation {
public:
    bool open(size_t bytes);
    void close();

    char* begin() const { return begin_; }
    char* end() const { return begin_ + size_; }
    bool contains(const void* address) const { return size_t(static_cast<const char*>(address) - begin_) < size_; }

private:
    char* begin_ = nullptr;
    size_t size_ = 0;
};

// Both ignore an empty or backward range.
void preferHugePages(void* begin, void* end);
void releasePages(void* begin, void* end);

enum class Protection { None, Read, Write };
void protectPages(void* begin, void* end, Protection allowed);

// What `ulimit -v` and `ulimit -d` leave to be reserved, or SIZE_MAX.
size_t reservableMemory();
// The least of that, physical memory and the cgroup's limit.
size_t availableMemory();

} // namespace lazuli::runtime
