// Running a program under the profiler.
#pragma once

#include "jobs/engines/tiers.h"
#include "jobs/run.h"
#include "profile/page.h"
#include "profile/report.h"

namespace lazuli::jobs {

class Profiler {
public:
    // Takes the source forms of Lazy ML, and needs a deep stack. The same passes run as ever, so the program is the one
    // that `run` would run.
    Profiler(Program program, const Sources& sources, const Settings& settings);

    struct Result {
        profile::Report report;
        Run run;
    };
    // Once. However the program ends there is a report, even if its host asks it to end.
    Result run(const RunOptions& options, Host& host);

private:
    Memory memory_;
    profile::Accounts accounts_;
    std::optional<Tiers> tiers_;
    runtime::LinkedProgram code_;
};

} // namespace lazuli::jobs
