// The world of a running program.
#pragma once

#include "runtime/host.h"

#include <string>

namespace lazuli::jobs {

using runtime::File, runtime::Host, runtime::RelayHost;
using runtime::StandardError, runtime::StandardInput, runtime::StandardOutput;

// Gives the number of an error, or 0.
int writeAll(Host& host, File file, std::string_view text);

// The three standard streams, in memory. Files and the environment are those of the outer host.
class MemoryHost final : public RelayHost {
public:
    // A write fails if it would take standard output past `mostOutput` bytes, or all other files together.
    MemoryHost(Host& outer, std::string input, size_t mostOutput)
        : RelayHost(outer), input_(std::move(input)), mostOutput_(mostOutput) {}

    ptrdiff_t write(File file, std::string_view bytes) override;
    ptrdiff_t read(File file, std::span<char> room) override;
    bool awaitInput(File file, int milliseconds) override;
    void readByKey(bool) override {}
    void willRun(runtime::Output&) override {}
    void outputWaits(bool) override {}
    void hasRun() override {}

    const std::string& output() const { return output_; }
    // As much as the limit holds.
    const std::string& errors() const { return errors_; }
    bool isFull() const { return output_.size() == mostOutput_; }
    size_t mostOutput() const { return mostOutput_; }

private:
    std::string input_, output_, errors_;
    size_t mostOutput_;
    size_t inputTaken_ = 0;
    size_t writtenToFiles_ = 0;
};

} // namespace lazuli::jobs
