#include "jobs/engines/simulation.h"

#include "jobs/abridging.h"
#include "jobs/engines/running.h"
#include "machines/neutral.h"
#include "machines/result.h"
#include "mcode/open/code.h"
#include "reduce/engine.h"

#include <fmt/format.h>

namespace lazuli::jobs {
namespace {

std::string printReduced(machines::Machine::Reduced reduced, Notation notation) {
    terms::Outcome& outcome = *reduced.outcome;
    if (!outcome.program)
        throw Failure(outcome.failure, outcome.remedy);
    PrintOptions options{.notation = notation, .strategy = Strategy::Value, .shares = outcome.isStop(), .brief = true};
    return terms::print(outcome.program, outcome.terms, *reduced.source, options).text;
}

} // namespace

Simulation::Simulation(Program program, const Sources& sources, const Settings& settings, Use use,
                       const std::string& stage)
    : settings_(settings), pure_(!isTyped(settings.notation) && mcode::open::isPure(program, true)),
      machine_(settings.machine.design->compile(std::move(program), sources,
                                                {settings.level, settings.chosenStrategy(), isTyped(settings.notation),
                                                 use, stage.empty() ? "code" : stage})) {}

Run Simulation::run(const RunOptions& options, Host& host, machines::Monitor* monitor) {
    Notation notation = settings_.notation;
    machines::ResultReader reader(*machine_, pure_);
    std::string text; // not on the program's stack, since writing it may end the run
    auto write = [&] {
        text = abridged(std::move(text), options.style.limit).append(options.style.ending);
        runtime::standardOutput().write(text);
    };
    reduce::Work work = [&](runtime::Mutator& mutator) {
        if (monitor && monitor->reductions) {
            text = printReduced(machine_->startCounted(mutator, *monitor), notation);
            return write();
        }
        runtime::Value value = machine_->start(mutator, monitor);
        if (options.io) {
            reduce::filter(machines::calculus(), mutator, value, options.io == Io::Bytes, options.embeddedInput);
        } else if (!isTyped(notation)) {
            terms::Term* result = reader.read(mutator, value);
            text = terms::print(result, reader.terms, Program(), {.notation = notation}).text;
            write();
        } else if (options.show) {
            runtime::show(mutator, value, machine_->constants.names(), options.style);
        } else {
            runtime::print(mutator, value, runtime::standardOutput());
        }
    };
    Execution execution(host, settings_.memory, options);
    reduce::start(execution.runtime, work);
    Run run = execution.result();
    if (run.problem && (run.problem->remedy == Remedy::MoreHeap || run.problem->remedy == Remedy::MoreStack))
        run.problem->note = strictnessNote();
    return run;
}

Run Simulation::watch(const RunOptions& options, Host& host, const Watch& watch) {
    machines::Monitor monitor{.attendFrom = watch.from, .reductions = watch.reductions};
    bool stopped = false;
    monitor.attend = [&](const machines::Machine&) {
        stopped = !watch.attend(monitor.counters);
        if (stopped)
            runtime::finish(Done);
    };
    Run run = this->run(options, host, &monitor);
    run.costs.counters = monitor.counters;
    if (stopped)
        run.ending = Run::Ending::Stopped;
    return run;
}

std::string Simulation::strictnessNote() const {
    if (settings_.chosenStrategy() != Strategy::Value)
        return {};
    return fmt::format("the machine '{}' is strict here, so it cannot finish a program that needs lazy evaluation",
                       settings_.machine.design->name);
}

} // namespace lazuli::jobs
