// The shell of a built program.
#include "runtime/io/print.h"
#include "runtime/platform/posix/descriptors.h"
#include "runtime/platform/posix/environment.h"
#include "runtime/platform/posix/process_host.h"
#include "runtime/runtime.h"

#include <csignal>

namespace lazuli::runtime {

Registers lz_registers;

int lz_main(int count, char** arguments, const Program* program) {
    ProcessHost host;
    std::optional<Environment> environment = readEnvironment();
    if (!environment)
        return Rejected;
    Runtime runtime(host, {.memory = environment->memory,
                           .registers = &lz_registers,
                           .programName = count > 0 ? arguments[0] : "",
                           .arguments = arguments + (count > 0)});
    runtime.start([program](Mutator& mutator) { printMain(mutator, *program, nullptr); });

    const Report& report = runtime.report();
    auto complain = [](std::string_view text) { writeAll(StandardError, text); };
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (report.fault) {
        report.fault->spell(flagAdvice(report.fault->remedy), complain);
        complain("\n");
    }
    if (environment->stats)
        complain(StatisticsText(report.heap, report.seconds).text);
    return report.status;
}

} // namespace lazuli::runtime
