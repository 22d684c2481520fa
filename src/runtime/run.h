// Runs a compiled program and prints its value. One program runs at a time in a process.
#pragma once

#include "runtime/abi.h"

#include <optional>

namespace lazuli::runtime {

enum Status : int { Done = 0, Failed = 1, Rejected = 2, Interrupted = 130 };

constexpr size_t longestFailure = 1024;

struct Mutator;

struct Options {
    size_t maxHeap = 0; // in bytes; 0 takes the default
    size_t maxStack = 0;
    bool stats = false;
    bool show = false;                    // print in source notation
    bool stress = false;                  // collect at every allocation
    bool takesInterrupts = true;          // if not, SIGINT is left to whoever handles it now
    char* failure = nullptr;              // room for the message of `stop`, which is then not printed
    const char* exhaustionNote = nullptr; // follows the message when memory runs out
    void (*onClosedPipe)() = nullptr;     // called from a signal handler, which would otherwise end the process
    int output = 1;                       // the descriptor of standard output
    const char* programName = "";
    const char* const* arguments = nullptr; // ends with a null

    // Takes LAZULI_MAX_HEAP, LAZULI_MAX_STACK, LAZULI_STATS and LAZULI_GC_STRESS; complains and fails on a bad size.
    bool readEnvironment();
};

// Returns the exit status.
int run(const Program& program, const Options& options);
// The same for any other work that needs the heap and the stacks.
int execute(void (*work)(Mutator&, const void*), const void* workContext, const Options& options);

// The heap's figures for the last run, as `key: value` lines.
struct StatisticsText {
    explicit StatisticsText(double seconds);
    char text[256];
};

// While a program runs:
const Options& currentOptions();

// Ends it from anywhere, after flushing its output. `stop` also writes "SITE: error: MESSAGE" and fails, and `exhaust`
// does so for a limit on memory.
[[noreturn]] void finish(int status);
[[noreturn]] void exhaust(const char* problem, size_t limit, const char* flag);
[[noreturn]] __attribute__((format(printf, 2, 3))) void stop(Site site, const char* format, ...);

} // namespace lazuli::runtime
