// A stopped program that can be moved: the one stepper of the command line, the loop and the page.
#pragma once

#include "jobs/reduction.h"

namespace lazuli::jobs {

// A move costs what its steps do, and a copy of the live data, however many steps came before. Only the reference
// machine and the ASM start again each time. It stays with one thread, which needs a deep stack.
class Stepper {
public:
    Stepper(Program program, const Sources& sources, const Settings& settings, ReductionOptions options = {});

    // What the moves heed: the call that none passes, and whom to ask whether to go on. Its `steps` play no part.
    Goal bounds;

    // Each move says whether there is now a program to print. If the program fails on the way, the stepper stands at
    // the last step before that, and `failed` tells of the failure.
    bool moveTo(uint64_t steps);
    // To the first call of the watched function that comes after so many steps.
    bool moveToCallAfter(uint64_t steps);
    // To the normal form, or until the finished part of it is more than `limit` bytes can show. That is
    // some way past the step `from`.
    bool finish(size_t limit, uint64_t from);
    // By one step, or all the steps of a skipped call. The first move is to the program as it was given. False if
    // there is no next program, and then `stop` or `failed` says why.
    bool advance();

    const Stop& stop() const { return stop_; }
    const std::optional<Stop>& failed() const { return failed_; }

    // The rule of the step that led here, if one did. After `advance` it is that of the first step which was tried.
    const std::string& lastRule();

    Reduction& reduction() { return reduction_; }

private:
    bool settle(Stop reached);

    Reduction reduction_;
    bool hasMoved_ = false;
    Stop stop_;
    std::optional<Stop> failed_;
    std::optional<std::string> lastRule_;
};

} // namespace lazuli::jobs
