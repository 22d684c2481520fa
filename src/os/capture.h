#pragma once

#include <string>

namespace lazuli::os {

// A file in memory, for what a program writes or is to read.
class Capture {
public:
    // Throws a Failure if there can be none.
    explicit Capture(std::string_view contents = {});
    ~Capture();
    Capture(const Capture&) = delete;
    Capture& operator=(const Capture&) = delete;

    int descriptor() const { return descriptor_; }
    // Its first bytes.
    std::string text(size_t most) const;

private:
    int descriptor_;
};

} // namespace lazuli::os
