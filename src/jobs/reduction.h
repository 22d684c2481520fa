// Reducing a program for a number of steps, or to its normal form, on any engine that can be read back.
#pragma once

#include "jobs/problem.h"
#include "jobs/settings.h"

namespace lazuli::jobs {

using Ending = terms::Outcome::Ending;
using Path = std::vector<uint32_t>; // to a subterm

struct ReductionOptions {
    Path focus;     // the one subterm that is reduced
    Symbol watched; // a function whose calls are counted, so that one of them can be a stop
    Symbol skipped; // a function whose calls are never stopped half way
    // Only the size of the normal form will be printed, so the term need not be kept.
    bool sizeOnly = false;
    // A run goes on from an earlier one where it can, which compiled and interpreted code can.
    bool resumable = false;
};

// How far to reduce. The steps and calls are counted from the start of the program.
struct Goal {
    uint64_t steps = unlimited;
    uint64_t watchedCall = 0; // stop before this call of the watched function, counted from 1
    uint64_t watchFrom = 0;   // among those that come once this many steps have been taken
    // Called with the steps so far, many times a second. False stops the program at its next step.
    std::function<bool(uint64_t steps)> goOn;
};

// Where a reduction has come to.
struct Stop {
    Ending ending = Ending::Normal;
    uint64_t steps = 0;
    std::string nextRule; // `β x`, `map, equation 2`, `let x`, `+`, `if, then`, `case, branch 1`; or none
    std::optional<Problem> failure;
    bool isOnlyCounted = false; // it has a size and no program; after an interrupt, that of the finished part

    bool hasStepsLeft() const { return ending != Ending::Normal && ending != Ending::Failed; }
};

// Its functions recurse over the source, so they need a deep stack, and all the same one. They throw a Failure if the
// options do not fit the program.
class Reduction {
public:
    // Takes source forms, with a main expression.
    Reduction(Program program, const Sources& sources, const Settings& settings, ReductionOptions options = {});
    ~Reduction();

    // Does the compiling that `run` would otherwise begin with, and which `goOn` cannot stop.
    void prepare();

    // The result never depends on the runs before.
    Stop run(const Goal& goal);

    // The program that the last run came to, unless that failed. Throws a Failure if it cannot be printed so.
    Printed print(PrintOptions options, bool marksRedex = false);
    terms::Outcome& outcome();
    const Program& program() const;

    // Of the last run. The reference machine has no heap.
    std::optional<runtime::HeapStatistics> heapStatistics() const;
    double seconds() const;

    // The functions that can be watched or skipped.
    std::vector<std::pair<Symbol, Span>> functions() const;
    // Throws a Failure unless those that are, are among them.
    void requireFunctions() const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

// Such as `2.1`.
std::optional<Path> parsePath(std::string_view text);

} // namespace lazuli::jobs
