// A program on one of the abstract machines.
#pragma once

#include "jobs/run.h"
#include "machines/machine.h"

namespace lazuli::jobs {

// Its functions need a deep stack.
class Simulation {
public:
    using Use = machines::Settings::Use;

    // Takes source forms, with a main expression. Throws a Failure if the settings' machine cannot run them.
    Simulation(Program program, const Sources& sources, const Settings& settings, Use use,
               const std::string& stage = {});

    const machines::Machine& machine() const { return *machine_; }

    // Prints the program's value as `run` does.
    Run run(const RunOptions& options, Host& host) { return run(options, host, nullptr); }

    struct Watch {
        uint64_t from = 1; // the first instruction that is attended to
        // Says whether to go on. If not, the run is Stopped.
        std::function<bool(const Counters&)> attend;
        std::optional<uint64_t> reductions; // for a machine that has a counter of its own
    };
    Run watch(const RunOptions& options, Host& host, const Watch& watch);

    // Why a lazy program may not have finished, if the machine is strict; otherwise empty.
    std::string strictnessNote() const;

private:
    Run run(const RunOptions& options, Host& host, machines::Monitor* monitor);

    Settings settings_;
    bool pure_;
    std::unique_ptr<machines::Machine> machine_;
};

} // namespace lazuli::jobs
