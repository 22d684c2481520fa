#include "driver/simulation.h"

#include "machines/neutral.h"
#include "machines/result.h"
#include "mcode/open/code.h"
#include "reduce/engine.h"
#include "runtime/io/print.h"
#include "terms/print.h"

#include <fmt/core.h>

namespace lazuli::driver {
namespace {

void printReduced(machines::Machine::Reduced reduced, Notation notation) {
    terms::Outcome& outcome = *reduced.outcome;
    if (!outcome.program)
        runtime::stop(nullptr, "%s", outcome.failure.c_str());
    terms::PrintOptions options{
        .notation = notation, .strategy = core::Strategy::Value, .shares = outcome.isStop(), .brief = true};
    runtime::standardOutput.write(terms::print(outcome.program, outcome.terms, *reduced.source, options).text + '\n');
}

} // namespace

Simulation::Simulation(const machines::Design& design, core::Program program, const Sources& sources, Notation notation,
                       const machines::Settings& settings)
    : notation_(notation), pure_(!isTyped(notation) && mcode::open::isPure(program, true)),
      machine_(design.compile(std::move(program), sources, settings)) {
    if (settings.strategy == core::Strategy::Value)
        strictnessNote_ = fmt::format("the machine '{}' is strict here, so it cannot finish a program that needs "
                                      "lazy evaluation",
                                      design.name);
}

int Simulation::run(runtime::Options options, machines::Monitor* monitor) {
    machines::ResultReader reader(*machine_, pure_);
    std::function<void(runtime::Mutator&)> work = [&](runtime::Mutator& mutator) {
        if (monitor && monitor->reductions)
            return printReduced(machine_->startCounted(mutator, *monitor), notation_);
        runtime::Value value = machine_->start(mutator, monitor);
        if (io_) {
            reduce::filter(machines::calculus(), mutator, value, io_ == Io::Bytes, before_);
        } else if (!isTyped(notation_)) {
            terms::Term* result = reader.read(mutator, value);
            runtime::standardOutput.write(
                terms::print(result, reader.terms, core::Program(), {.notation = notation_}).text + '\n');
        } else if (options.show) {
            runtime::show(mutator, value, machine_->constants.names());
        } else {
            runtime::print(mutator, value, runtime::standardOutput);
        }
    };
    options.exhaustionNote = strictnessNote_.empty() ? nullptr : strictnessNote_.c_str();
    stopped_ = false;
    return reduce::execute(work, options);
}

void Simulation::stop() {
    stopped_ = true;
    runtime::finish(runtime::Done);
}

std::string describe(const machines::Counters& counters) {
    return fmt::format("instructions: {}\ncalls: {}\ncells: {}\nupdates: {}\npeak stack: {}\n", counters.instructions,
                       counters.calls, counters.cells, counters.updates, counters.peakStack);
}

} // namespace lazuli::driver
