#include "jobs/engines/running.h"

namespace lazuli::jobs {
namespace {

std::vector<const char*> pointersTo(const std::vector<std::string>& texts) {
    std::vector<const char*> pointers(texts.size() + 1);
    std::ranges::transform(texts, pointers.begin(), &std::string::c_str);
    return pointers;
}

} // namespace

Execution::Execution(Host& host, const Memory& memory, const RunOptions& options, runtime::Registers* registers)
    : arguments_(pointersTo(options.arguments)), runtime(host, {.memory = memory,
                                                                .registers = registers,
                                                                .programName = options.programName.c_str(),
                                                                .arguments = arguments_.data()}) {}

Run Execution::result() const {
    const runtime::Report& report = runtime.report();
    Run run{report.status == Done ? Run::Ending::Done : Run::Ending::Failed, report.status};
    if (report.fault)
        run.problem = problemOf(*report.fault);
    run.costs = {.heap = report.heap, .seconds = report.seconds};
    return run;
}

} // namespace lazuli::jobs
