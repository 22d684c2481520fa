// The process as a host: its standard streams, its files, its terminal and its signals.
#pragma once

#include "runtime/host.h"

namespace lazuli::runtime {

// While a program runs, a timer sends what it has printed, and a request to end does so first. Signals are the whole
// process's, so of several programs that run at once only the first has that.
class ProcessHost final : public Host {
public:
    // What SIGINT and a closed pipe end. The run alone is ended through `endRequested`, and SIGINT is then left to the
    // handler that it has.
    enum class Ends : bool { Process, Run };

    explicit ProcessHost(Ends ends = Ends::Process);

    ptrdiff_t write(File file, std::string_view bytes) override;
    ptrdiff_t read(File file, std::span<char> room) override;
    bool awaitInput(File file, int milliseconds) override;
    void readByKey(bool wanted) override;
    File open(const char* path, Access access) override;
    int close(File file) override;
    int inspect(const char* path, FileFacts& facts) override;
    ptrdiff_t list(const char* path, char*& names) override;
    const char* const* environment() override;
    bool workingDirectory(std::span<char> path) override;
    std::optional<int> endRequested() override;
    void willRun(Output& standardOutput) override;
    void outputWaits(bool waits) override;
    void hasRun() override;

private:
    Ends ends_;
    bool hasSignals_ = false;
};

} // namespace lazuli::runtime
