#pragma once

#include "runtime/platform/posix/descriptors.h"

#include <utility>

namespace lazuli::os {

// An open descriptor and the duty to close it, or none.
class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    ~Descriptor();

    explicit operator bool() const { return number_ >= 0; }
    int number() const { return number_; }

private:
    int number_;
};

using runtime::awaitDescriptor, runtime::readSome, runtime::writeAll;

} // namespace lazuli::os
