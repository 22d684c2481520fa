#include "cli/commands.h"

#include "cli/building.h"
#include "cli/input.h"
#include "cli/json.h"
#include "cli/profiling.h"
#include "cli/reducing.h"
#include "cli/simulating.h"
#include "driver/stages.h"
#include "os/console.h"
#include "os/threads.h"
#include "support/failure.h"

#include <algorithm>

namespace lazuli::cli {
namespace {

using runtime::Done;
using runtime::Rejected;

int check(const Request& request) {
    Input input(request);
    bool accepted = request.json ? input.check() : input.checkAndReport();
    std::optional<std::string> interface;
    if (accepted && request.interface)
        interface = input.printInterface();
    os::printResult(request.json ? checkAsJson(input.diagnostics(), input.sources(), interface)
                                 : interface.value_or(""));
    return accepted ? Done : Rejected;
}

int show(const Request& request) {
    std::vector<std::string> stages = driver::stagesOf(request.frontend.notation, request.backend);
    if (request.stage == "list") {
        for (const std::string& stage : stages)
            os::printResult(stage + '\n');
        return Done;
    }
    if (std::ranges::find(stages, request.stage) == stages.end())
        throw Failure("there is no stage '" + request.stage + "'; --stage list names them");

    Input input(request);
    if (request.stage == "parsed" && input.parse())
        os::printResult(input.printParsed().value());
    else if (request.stage == "types" && input.checkAndReport())
        os::printResult(input.printTypes().value());
    else if (request.stage == "types")
        return Rejected;
    else if (std::optional<core::Program> program = input.lowerAndReport())
        os::printResult(
            driver::printStage(std::move(*program), input.sources(), request.backend, request.reduction, request.stage)
                .text);
    else
        return Rejected;
    return Done;
}

int deeply(int (*command)(const Request&), const Request& request) {
    int status = Done;
    os::onDeepStack([&] { status = command(request); });
    return status;
}

} // namespace

int perform(const Request& request) {
    switch (request.command) {
    case Command::Run:
        if (request.reduction.design)
            return deeply(runOnMachine, request);
        return request.runsByReducing() ? deeply(runByReducing, request) : run(request);
    case Command::Build: return deeply(build, request);
    case Command::Compile: return deeply(compile, request);
    case Command::Link: return deeply(link, request);
    case Command::Check: return deeply(check, request);
    case Command::Reduce: return deeply(reduce, request);
    case Command::Step: return deeply(step, request);
    case Command::Show: return deeply(request.reduction.design ? showForMachine : show, request);
    case Command::Trace: return deeply(trace, request);
    case Command::Compare: return deeply(compare, request);
    case Command::Machines: return listMachines(request);
    case Command::Profile: return runProfiler(request);
    case Command::Repl: return repl::run(request.repl);
    case Command::Serve: return server::serve(request.server);
    }
    return Rejected;
}

} // namespace lazuli::cli
