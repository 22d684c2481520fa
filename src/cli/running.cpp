#include "cli/running.h"

#include "cli/building.h"
#include "jobs/stages.h"
#include "os/console.h"
#include "os/host.h"

#include <fmt/ranges.h>

namespace lazuli::cli {

void checkMachineStage(const Request& request) {
    if (!request.settings.machine.design || request.stage.empty())
        return;
    if (std::vector<std::string> stages = stagesOf(request.settings); std::ranges::count(stages, request.stage) == 0)
        throw Failure(fmt::format("the machine '{}' has no stage '{}'; it has {}",
                                  request.settings.machine.design->name, request.stage, fmt::join(stages, ", ")));
}

void reportRun(const jobs::Run& run, const Request& request) {
    if (run.problem)
        os::printRemark(describe(*run.problem, flagAdvice) + '\n');
    if (request.stats)
        os::printRemark(describeMemory(run.costs));
}

int run(const Request& request) {
    Input input(request);
    checkMachineStage(request);
    std::optional<jobs::Program> program = input.lowerProgramAndReport();
    if (!program)
        return jobs::Rejected;

    jobs::Settings settings = request.settings;
    jobs::Engine engine = settings.machine.engine;
    bool isCached = isTyped(settings.notation) && (engine == jobs::Engine::Tiered || engine == jobs::Engine::Native);
    build::WholeProgram compiler = compilerFor(request);
    if (isCached)
        settings.generator = &compiler;
    jobs::RunOptions options = request.running;
    options.embeddedInput = input.embeddedInput();
    options.counts = request.stats && settings.machine.design;

    os::ProcessHost host;
    jobs::Run run = jobs::run(std::move(*program), input.sources(), settings, options, host);
    reportRun(run, request);
    if (run.costs.counters)
        os::printRemark(jobs::describe(*run.costs.counters));
    if (request.stats && isCached)
        reportCompiling(compiler, input, request);
    return run.status;
}

} // namespace lazuli::cli
