#pragma once

#include <string>

namespace lazuli::os {

// A file in memory, for what another process writes.
class Capture {
public:
    // Throws a Failure if there can be none.
    Capture();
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
