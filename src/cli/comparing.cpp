#include "cli/comparing.h"

#include "cli/input.h"
#include "cli/table.h"
#include "jobs/json.h"
#include "os/console.h"
#include "os/files.h"
#include "os/host.h"
#include "os/process.h"
#include "support/text.h"

#include <fmt/format.h>
#include <unistd.h>

namespace lazuli::cli {
namespace {

using jobs::Trial;
using Ending = jobs::Run::Ending;

constexpr size_t longestResult = 40, longestMessageInTable = 400, longestMessage = 4096;

// In a process of its own, so that it can be ended when its time is up, and nothing that it does can harm the others.
Trial tryMachine(jobs::Program& program, const Sources& sources, const jobs::Settings& settings,
                 const jobs::TrialOptions& options, double seconds) {
    os::Worker worker([&](std::string_view) {
        os::ProcessHost host;
        return pack(runTrial(std::move(program), sources, settings, options, host));
    });
    worker.send({});
    auto [state, answer] = worker.receiveWithin(seconds);
    if (state == os::Worker::Receipt::State::Answered)
        return jobs::unpackTrial(answer);
    if (state == os::Worker::Receipt::State::Died)
        return {{Ending::Failed, jobs::Failed, jobs::Problem{"it ended with " + worker.child().wait().describe()}},
                settings.chosenStrategy()};
    return {{Ending::TimedOut,
             jobs::Failed,
             jobs::Problem{fmt::format("still running after {} s", seconds)},
             {.seconds = seconds}},
            settings.chosenStrategy()};
}

// A failure of compiled code or of a machine reads as `run` gives it.
std::string whyNotDone(const Trial& trial, const jobs::TrialOptions& options) {
    bool isOfARun = trial.ending == Ending::Failed && trial.costs.heap && trial.output.size() < options.mostOutput;
    auto word = [&](const jobs::Problem& problem) {
        return isOfARun || problem.itself ? describe(problem, flagAdvice) : explain(problem, flagAdvice);
    };
    return trial.ending == Ending::Done ? "" : messageOf(trial, flagAdvice, word).substr(0, longestMessage);
}

std::vector<std::string> rowOf(const jobs::Machine& machine, const Trial& trial, const std::string& message) {
    const jobs::Costs& costs = trial.costs;
    std::vector<std::string> cells{std::string(machine.name), std::string(name(trial.strategy))};
    if (const std::optional<jobs::Counters>& counters = costs.counters) {
        for (uint64_t figure :
             {counters->instructions, counters->calls, counters->cells, counters->updates, counters->peakStack})
            cells.push_back(std::to_string(figure));
    } else {
        cells.push_back(costs.steps ? counted(*costs.steps, "step") : "-");
        cells.resize(cells.size() + 4, "-");
    }
    cells.push_back(costs.heap ? std::to_string(costs.heap->allocated) : "-");
    cells.push_back(trial.ending == Ending::Refused ? "-" : fmt::format("{:.3f}", costs.seconds));
    cells.push_back(trial.ending == Ending::Done
                        ? inOneCell(trial.output, longestResult)
                        : fmt::format("{}: {}", name(trial.ending), inOneCell(message, longestMessageInTable)));
    return cells;
}

} // namespace

int compare(const Request& request) {
    Input input(request);
    std::optional<jobs::Program> program = input.lowerProgramAndReport();
    if (!program)
        return jobs::Rejected;
    jobs::TrialOptions options{request.running};
    if (jobs::readsInput(*program) && !isatty(STDIN_FILENO))
        options.input = os::readStandardInput();

    std::vector<Trial> trials;
    std::vector<std::string> messages;
    Table table("llrrrrrrr");
    table.add({"machine", "strategy", "instructions", "calls", "cells", "updates", "peak stack", "bytes", "seconds",
               "result"});
    jobs::Settings settings = request.settings;
    for (const jobs::Machine& machine : request.machines) {
        settings.machine = machine;
        trials.push_back(tryMachine(*program, input.sources(), settings, options, request.seconds));
        messages.push_back(whyNotDone(trials.back(), options));
        table.add(rowOf(machine, trials.back(), messages.back()));
    }
    os::printResult(request.json ? comparisonAsJson(request.machines, trials, messages) : table.take());
    return jobs::Done;
}

} // namespace lazuli::cli
