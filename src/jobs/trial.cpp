#include "jobs/trial.h"

#include "support/record.h"
#include "support/size.h"

#include <fmt/format.h>

#include <cstring>

namespace lazuli::jobs {
namespace {

// All of a Trial but its texts. Both processes are one executable, so this travels as it lies in memory.
struct Figures {
    Run::Ending ending;
    int status;
    Costs costs;
    Strategy strategy;
    bool hasProblem;
    Remedy remedy;
    bool itself;
    uint32_t line, column;
};
static_assert(std::is_trivially_copyable_v<Figures>);

} // namespace

Trial runTrial(Program program, const Sources& sources, const Settings& settings, const TrialOptions& options,
               Host& outer) {
    Strategy strategy = settings.chosenStrategy();
    auto refused = [](Problem problem, Strategy under) {
        return Trial{{Run::Ending::Refused, Rejected, std::move(problem)}, under};
    };
    if (!settings.machine.offers(strategy))
        return refused({fmt::format("it has no call by {}", name(strategy))}, settings.machine.strategies().front());

    MemoryHost host(outer, options.input, options.mostOutput);
    RunOptions running = options.running;
    running.counts = true;
    try {
        Trial trial = trialOf(run(std::move(program), sources, settings, running, host), host);
        trial.strategy = strategy;
        return trial;
    } catch (const Failure& failure) {
        return refused(problemOf(failure), strategy);
    } catch (const std::exception& fault) {
        return refused({fault.what()}, strategy);
    }
}

Trial trialOf(Run run, const MemoryHost& host) {
    Trial trial{std::move(run), Strategy::Need, host.output(), host.errors()};
    if (host.isFull()) {
        std::tie(trial.ending, trial.status) = std::pair(Run::Ending::Failed, Failed);
        trial.problem = Problem{fmt::format("printed more than {}", SizeText(host.mostOutput()).text)};
        trial.errors.clear();
    }
    return trial;
}

std::string messageOf(const Trial& trial, Advice advice, const std::function<std::string(const Problem&)>& word) {
    if (!trial.problem)
        return trial.errors.substr(0, trial.errors.find_last_not_of('\n') + 1);
    if (trial.errors.empty())
        return trial.costs.steps && !trial.problem->itself ? explain(*trial.problem, advice) : word(*trial.problem);
    return trial.errors +
           (trial.ending == Run::Ending::Failed ? describe(*trial.problem, advice) : explain(*trial.problem, advice));
}

std::string pack(const Trial& trial) {
    Problem problem = trial.problem.value_or(Problem());
    Figures figures{trial.ending,   trial.status,   trial.costs,  trial.strategy, trial.problem.has_value(),
                    problem.remedy, problem.itself, problem.line, problem.column};
    return packRecord({std::string(reinterpret_cast<const char*>(&figures), sizeof figures), trial.output,
                       problem.message, problem.file, problem.note, trial.errors});
}

Trial unpackTrial(std::string_view bytes) {
    std::vector<std::string> fields = unpackRecord(bytes).value();
    Figures figures = {};
    memcpy(&figures, fields.at(0).data(), std::min(sizeof figures, fields[0].size()));
    Trial trial{
        {figures.ending, figures.status, std::nullopt, figures.costs}, figures.strategy, fields.at(1), fields.at(5)};
    if (figures.hasProblem)
        trial.problem = Problem{fields.at(2), figures.remedy, figures.itself, fields.at(3),
                                figures.line, figures.column, Span(),         fields.at(4)};
    return trial;
}

std::string_view name(Run::Ending ending) {
    constexpr std::string_view names[] = {"done", "failed", "stopped", "timed out", "refused"};
    return names[size_t(ending)];
}

} // namespace lazuli::jobs
