#include "runtime/io/output.h"

#include "runtime/runtime.h"

#include <utility>

namespace lazuli::runtime {
namespace {

// A failure's message may be endless.
constexpr size_t longestKept = 16 * megabyte;

} // namespace

Output& standardOutput() {
    return current().standardOutput;
}

Output::~Output() {
    if (file_ > StandardError)
        host_.close(file_);
}

void Output::putSlowly(char byte) {
    bytes_.reserve(capacity);
    flush();
    append(byte);
    if (!buffering_)
        return flush();
    limit_ = capacity;
    if (home_ == StandardOutput)
        host_.outputWaits(true);
}

int Output::drain() {
    while (written_ < size_) {
        ptrdiff_t count = host_.write(file_, {&bytes_[written_], size_ - written_});
        if (count < 0)
            return int(-count);
        written_ = written_ + count;
    }
    return 0;
}

void Output::keep() {
    kept_->append(bytes_.data(), size_);
    if (kept_->size() < longestKept)
        return;
    kept_->append("...", 3);
    current().fail({.itself = true}, nullptr);
}

void Output::flush() {
    if (size_ == 0)
        return;
    flushing_ = true;
    if (home_ == StandardOutput)
        host_.outputWaits(false);
    int error = 0;
    if (kept_ && file_ == home_)
        keep();
    else
        error = drain();
    written_ = 0;
    size_ = 0;
    limit_ = 0;
    flushing_ = false;
    if (error)
        failWrite(error);
}

int Output::flushFromSignal() {
    return flushing_ ? 0 : drain();
}

void Output::failWrite(int error) {
    if (error == EPIPE)
        finish(Done);
    if (path_.empty())
        stop(nullptr, "cannot write the output: %s", host_.explain(error));
    stop(nullptr, "cannot write '%s': %s", path_.data(), host_.explain(error));
}

void Output::stopBuffering() {
    flush();
    buffering_ = false;
}

void Output::sendTo(File file) {
    flush();
    if (File previous = std::exchange(file_, file); previous > StandardError)
        if (int error = -host_.close(previous))
            failWrite(error);
    path_.truncate(0);
}

void Output::sendToFile(const char* path, bool append) {
    sendTo(home_);
    File file = host_.open(path, append ? Access::Append : Access::Write);
    if (file < 0)
        stop(nullptr, "cannot open '%s' for writing: %s", path, host_.explain(-file));
    file_ = file;
    path_.append(path, strlen(path) + 1);
}

void Output::close() {
    sendTo(home_);
    buffering_ = true;
}

} // namespace lazuli::runtime
