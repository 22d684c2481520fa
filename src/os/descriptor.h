#pragma once

#include <string_view>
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

// Waits for room, even if the descriptor does not block. Gives an error number, or 0.
int writeAll(int descriptor, std::string_view bytes);

} // namespace lazuli::os
