// The engines of `run`, and what they share.
#pragma once

#include "jobs/run.h"
#include "runtime/runtime.h"

namespace lazuli::jobs {

// Lazy ML as closed code, on either tier.
Run runClosed(Program program, const Sources& sources, const Settings& settings, const RunOptions& options, Host& host);
// By reducing it to its normal form, and printing that.
Run runByReducing(Program program, const Sources& sources, const Settings& settings, const RunOptions& options,
                  Host& host);
// An untyped program as open code, from its input to its output.
Run runAsFilter(Program program, const Sources& sources, const Settings& settings, const RunOptions& options,
                Host& host);

// A Runtime with a job's memory and arguments.
class Execution {
public:
    Execution(Host& host, const Memory& memory, const RunOptions& options, runtime::Registers* registers = nullptr);

    // Once the runtime has ended.
    Run result() const;

private:
    std::vector<const char*> arguments_;

public:
    runtime::Runtime runtime;
};

} // namespace lazuli::jobs
