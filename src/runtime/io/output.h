// Buffered output that can be redirected. What is buffered goes out before a read, at the end, and whenever the host
// asks for it, so that text shows while the program is busy with something else.
#pragma once

#include "runtime/host.h"
#include "runtime/memory/buffer.h"

#include <atomic>
#include <string_view>

namespace lazuli::runtime {

class Output {
public:
    Output(Host& host, File home) : host_(host), home_(home), file_(home) {}
    // What would go to standard error is kept instead.
    Output(Host& host, Buffer<char>& kept) : host_(host), kept_(&kept), home_(StandardError), file_(home_) {}
    ~Output();
    Output(const Output&) = delete;
    Output& operator=(const Output&) = delete;

    void put(char byte) {
        if (size_ == limit_) [[unlikely]]
            return putSlowly(byte);
        append(byte);
    }
    void write(std::string_view text) {
        for (char byte : text)
            put(byte);
    }

    void flush();
    // Writes nothing if the program is in the middle of a flush. Gives the number of an error, or 0.
    int flushFromSignal();
    void stopBuffering();

    void sendTo(File file);
    void sendToFile(const char* path, bool append);
    // Flushes, and goes back to the stream that it started with.
    void close();

private:
    static constexpr size_t capacity = 64 * 1024;

    void append(char byte) {
        bytes_[size_] = byte;
        std::atomic_signal_fence(std::memory_order_release);
        size_ = size_ + 1;
    }
    void putSlowly(char byte);
    int drain();
    void keep();
    [[noreturn]] void failWrite(int error);

    Host& host_;
    Buffer<char>* kept_ = nullptr;
    File home_;
    File file_;
    bool buffering_ = true;
    volatile bool flushing_ = false;
    volatile size_t written_ = 0; // the part of the buffer that a signal has sent already
    volatile size_t size_ = 0;
    volatile size_t limit_ = 0; // where `put` takes the slow way; 0 in an empty buffer, so that it tells the host
    Buffer<char> bytes_;
    Buffer<char> path_; // of the file being written, if any
};

// That of the runtime on this thread.
Output& standardOutput();

} // namespace lazuli::runtime
