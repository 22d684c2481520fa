#include "cli/commands.h"

#include "cli/building.h"
#include "cli/comparing.h"
#include "cli/input.h"
#include "cli/machines.h"
#include "cli/profiling.h"
#include "cli/reducing.h"
#include "cli/running.h"
#include "jobs/json.h"
#include "jobs/stages.h"
#include "os/console.h"
#include "os/threads.h"

#include <algorithm>

namespace lazuli::cli {
namespace {

using jobs::Done;
using jobs::Rejected;

int check(const Request& request) {
    Input input(request);
    bool accepted = request.json ? input.check() : input.checkAndReport();
    std::optional<std::string> interface;
    if (accepted && request.interface)
        interface = input.printInterface();
    os::printResult(request.json ? jobs::checkAsJson(input, interface) : interface.value_or(""));
    return accepted ? Done : Rejected;
}

int show(const Request& request) {
    std::vector<std::string> stages = stagesOf(request.settings);
    if (request.stage == "list") {
        for (const std::string& stage : stages)
            os::printResult(stage + '\n');
        return Done;
    }
    checkMachineStage(request);
    if (std::ranges::find(stages, request.stage) == stages.end())
        throw Failure("there is no stage '" + request.stage + "'; --stage list names them");

    Input input(request);
    std::optional<LinkedText> printed;
    if (isSourceStage(request.settings, request.stage)) {
        printed = jobs::printSourceStage(input, request.stage);
        if (!printed || request.stage != "parsed")
            os::printDiagnostics(input.diagnostics(), input.sources());
    } else if (auto program =
                   request.settings.machine.design ? input.lowerProgramAndReport() : input.lowerAndReport()) {
        printed = printStage(std::move(*program), input.sources(), request.settings, request.stage);
    }
    if (printed)
        os::printResult(printed->text);
    return printed ? Done : Rejected;
}

int deeply(int (*command)(const Request&), const Request& request) {
    int status = Done;
    os::onDeepStack([&] { status = command(request); });
    return status;
}

} // namespace

int perform(const Request& request) {
    switch (request.command) {
    case Command::Run: return deeply(run, request);
    case Command::Build: return deeply(buildExecutable, request);
    case Command::Compile: return deeply(compile, request);
    case Command::Link: return deeply(link, request);
    case Command::Check: return deeply(check, request);
    case Command::Reduce: return deeply(reduce, request);
    case Command::Step: return deeply(step, request);
    case Command::Show: return deeply(show, request);
    case Command::Trace: return deeply(trace, request);
    case Command::Compare: return deeply(compare, request);
    case Command::Machines: return listMachines(request);
    case Command::Profile: return deeply(runProfiler, request);
    case Command::Repl: return repl::run(request.repl);
    case Command::Serve: return server::serve(request.server);
    }
    return Rejected;
}

} // namespace lazuli::cli
