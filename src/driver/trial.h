// One run of a program on one machine, with its output and its costs kept.
#pragma once

#include "driver/machines.h"
#include "os/capture.h"
#include "syntax/notation.h"

namespace lazuli::driver {

struct TrialOptions {
    Notation notation = Notation::Lml;
    int level = 2;
    std::optional<core::Strategy> strategy; // or else the machine's own
    uint64_t budget = 1'000'000'000;        // of instructions, or of the reference machine's steps
    runtime::Options running;
    std::string input;
    size_t mostOutput = size_t(16) << 20;
};

// Plain data, which can go through a pipe.
struct Figures {
    enum class Ending : uint8_t { Done, Failed, Budget, Time, Refused };

    Ending ending = Ending::Done;
    core::Strategy strategy = core::Strategy::Need;
    std::optional<machines::Counters> counters;
    std::optional<uint64_t> steps;
    std::optional<uint64_t> allocatedBytes;
    double seconds = 0; // of running, not of compiling
};

struct Performance : Figures {
    std::string output;
    std::string message; // unless it is Done
};

// A program's three streams, in memory.
class Streams {
public:
    Streams(std::string_view input, size_t mostOutput) : input_(input), mostOutput_(mostOutput) {}

    // They become this process's standard streams for good, and no file that it writes can grow past the limit.
    void adopt() const;
    Performance after(const Figures& figures) const;

private:
    os::Capture input_, output_, errors_;
    size_t mostOutput_;
};

core::Strategy strategyFor(const Machine& machine, const TrialOptions& options);

// Takes source forms. The program uses the standard streams, and so does the message if it does not finish.
Figures runTrial(const Machine& machine, core::Program program, const Sources& sources, const TrialOptions& options);

} // namespace lazuli::driver
