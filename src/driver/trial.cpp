#include "driver/trial.h"

#include "driver/backend.h"
#include "driver/plain_value.h"
#include "driver/simulation.h"
#include "driver/stepping.h"
#include "mcode/interpreter/interpreter.h"
#include "native/jit.h"
#include "runtime/memory/heap.h"
#include "support/size.h"
#include "support/text.h"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

namespace lazuli::driver {
namespace {

using Ending = Figures::Ending;

constexpr size_t longestMessage = 4096;

class Trial {
public:
    Trial(const Machine& machine, core::Strategy strategy, const Sources& sources, const TrialOptions& options)
        : machine_(machine), strategy_(strategy), sources_(sources), options_(options), figures_{.strategy = strategy} {
    }

    Figures run(core::Program program) {
        try {
            if (machine_.design)
                simulate(std::move(program));
            else if (machine_.engine == Engine::Reference || !isTyped(options_.notation))
                reduce(std::move(program));
            else
                runClosed(std::move(program));
        } catch (const std::exception& refusal) {
            fmt::print(stderr, "{}", refusal.what());
            figures_.ending = Ending::Refused;
        }
        return figures_;
    }

private:
    void time(const std::function<int()>& work) {
        double began = runtime::now();
        figures_.ending = work() == runtime::Done ? Ending::Done : Ending::Failed;
        figures_.seconds = runtime::now() - began;
        if (machine_.engine != Engine::Reference)
            figures_.allocatedBytes = runtime::currentHeap().statistics().allocated;
    }

    void simulate(core::Program program) {
        Simulation simulation(*machine_.design, std::move(program), sources_, options_.notation,
                              {options_.level, strategy_, isTyped(options_.notation)});
        machines::Monitor monitor{.attendFrom = options_.budget + 1};
        monitor.attend = [&](const machines::Machine&) { simulation.stop(); };
        time([&] { return simulation.run(options_.running, &monitor); });
        figures_.counters = monitor.counters;
        if (!simulation.wasStopped())
            return;
        figures_.ending = Ending::Budget;
        figures_.counters->instructions = options_.budget;
        fmt::print(stderr, "met the budget of {}{}{}", counted(options_.budget, "instruction"),
                   simulation.strictnessNote().empty() ? "" : "; ", simulation.strictnessNote());
    }

    void reduce(core::Program program) {
        core::Rules rules = defaultRules(options_.notation);
        rules.strategy = strategy_;
        Reduction reduction(std::move(program), sources_, {rules, machine_.engine, options_.level});
        reduction.run({.steps = 0}); // so that compiling is not timed
        terms::Outcome outcome;
        time([&] {
            outcome = reduction.run(
                {.steps = options_.budget, .maxHeap = options_.running.maxHeap, .maxStack = options_.running.maxStack});
            return outcome.ending == terms::Outcome::Ending::Failed;
        });
        figures_.steps = outcome.steps;
        if (outcome.isStop()) {
            figures_.ending = Ending::Budget;
            fmt::print(stderr, "met the budget of {}", counted(options_.budget, "step"));
        } else if (!outcome.program) {
            fmt::print(stderr, "{}{}", outcome.failedItself ? "Fail:" : "", outcome.failure);
        } else if (options_.running.show) {
            fmt::print("{}\n", printOutcome(outcome, reduction, {.notation = options_.notation}).text);
        } else {
            writePlainValue(outcome, [](std::string_view text) { return fmt::print("{}", text), true; });
        }
    }

    void runClosed(core::Program program) {
        BackendOptions backend{.level = options_.level, .strategy = strategy_};
        auto run = [&](const auto& loaded) { time([&] { return runtime::run(loaded.program(), options_.running); }); };
        if (machine_.engine == Engine::Interpreter)
            run(mcode::LoadedModule(compileMcode(std::move(program), sources_, backend)));
        else
            run(native::LoadedProgram(compileObjects(std::move(program), sources_, backend, [](size_t, size_t) {})));
    }

    const Machine& machine_;
    core::Strategy strategy_;
    const Sources& sources_;
    const TrialOptions& options_;
    Figures figures_;
};

} // namespace

void Streams::adopt() const {
    std::signal(SIGXFSZ, SIG_IGN);
    rlimit limit{mostOutput_, mostOutput_};
    setrlimit(RLIMIT_FSIZE, &limit);
    dup2(input_.descriptor(), STDIN_FILENO);
    dup2(output_.descriptor(), STDOUT_FILENO);
    dup2(errors_.descriptor(), STDERR_FILENO);
}

Performance Streams::after(const Figures& figures) const {
    Performance result{figures, output_.text(mostOutput_), errors_.text(longestMessage)};
    result.message.erase(figures.ending == Ending::Done ? 0 : result.message.find_last_not_of('\n') + 1);
    if (result.output.size() == mostOutput_) {
        result.ending = Ending::Failed;
        result.message = fmt::format("printed more than {}", SizeText(mostOutput_).text);
    }
    return result;
}

core::Strategy strategyFor(const Machine& machine, const TrialOptions& options) {
    return options.strategy.value_or(machine.design ? machine.strategies().front()
                                                    : defaultRules(options.notation).strategy);
}

Figures runTrial(const Machine& machine, core::Program program, const Sources& sources, const TrialOptions& options) {
    core::Strategy strategy = strategyFor(machine, options);
    Figures figures{Ending::Refused, machine.strategies().front()};
    if (std::ranges::count(machine.strategies(), strategy) == 0)
        fmt::print(stderr, "it has no call by {}", core::name(strategy));
    else
        figures = Trial(machine, strategy, sources, options).run(std::move(program));
    fflush(nullptr);
    return figures;
}

} // namespace lazuli::driver
