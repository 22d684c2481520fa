// Running a program for its value, on whichever engine the settings and its notation call for.
#pragma once

#include "jobs/host.h"
#include "jobs/problem.h"
#include "jobs/settings.h"
#include "machines/monitor.h"
#include "runtime/io/print.h"

namespace lazuli::jobs {

using machines::Counters;

// How an untyped program is given its input, and gives its output.
enum class Io : uint8_t { Bits, Bytes };

struct RunOptions {
    bool show = false;        // print the value in source notation, as that of an untyped program always is
    runtime::ShowStyle style; // with a limit, only so much is computed
    size_t width = 0;         // for a value that is found by reduction; 0 is one line
    std::optional<Io> io;
    std::string embeddedInput; // comes before the input, with `io`
    std::string programName;
    std::vector<std::string> arguments;
    std::string stage; // that of a composed machine which is run, if not the last

    bool counts = false;         // instructions, or the steps of reduction
    uint64_t budget = unlimited; // of those, if they are counted
    bool mayRestart = false;     // start in the interpreter, even if that means doing some work twice
};

struct Costs {
    std::optional<Counters> counters;
    std::optional<uint64_t> steps;
    std::optional<runtime::HeapStatistics> heap;
    double seconds = 0; // of running, not of compiling
};

struct Run {
    enum class Ending : uint8_t { Done, Failed, Stopped, TimedOut, Refused };

    Ending ending = Ending::Done;
    int status = Done;
    std::optional<Problem> problem; // unless it is Done, or gave `exit` another status
    Costs costs;
};

// Takes source forms, with a main expression, and needs a deep stack. Throws a Failure if the engine cannot run such a
// program.
Run run(Program program, const Sources& sources, const Settings& settings, const RunOptions& options, Host& host);

// Whether a lowered program can read standard input.
bool readsInput(const Program& program);

// As `key: value` lines.
std::string describe(const Counters& counters);
std::string describeMemory(const Costs& costs);

} // namespace lazuli::jobs
