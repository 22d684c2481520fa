// Files as lazy lists of Char.
#pragma once

#include "runtime/evaluation/mutator.h"
#include "runtime/host.h"

namespace lazuli::runtime {

// The files that a program is reading. It need not read them to their ends, so this closes what is left.
class Input {
public:
    explicit Input(Host& host) : host_(host) {}
    ~Input();

    // As Host::open.
    File open(const char* path);
    // Some more of a file, or nothing if the time ran out. At its end, no bytes, and it has been closed.
    std::optional<size_t> read(File file, std::span<char> room);

    // After this long with nothing on standard input, a read gives a hiaton. A negative time waits for ever.
    void setTimeout(int64_t milliseconds);

private:
    void close(File file);

    Host& host_;
    int timeout_ = -1;
    Buffer<char*> paths_; // by File; null for one that is not open here
};

// A thunk for the rest of an open file.
Value lazyContents(Mutator& mutator, File file);

} // namespace lazuli::runtime
