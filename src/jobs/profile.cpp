#include "jobs/profile.h"

#include "jobs/engines/running.h"

namespace lazuli::jobs {

Profiler::Profiler(Program program, const Sources& sources, const Settings& settings)
    : memory_(settings.memory), accounts_(profile::openAccounts(program, sources)) {
    BackendOptions backend = settings.backend();
    backend.profiled = true;
    tiers_.emplace(std::make_shared<mcode::Module>(compileMcode(std::move(program), sources, backend)),
                   std::vector<mcode::External>(), settings);
    code_ = tierFor(settings, false) == Engine::Native ? tiers_->native() : tiers_->interpreted();
}

Profiler::Result Profiler::run(const RunOptions& options, Host& host) {
    if (!memory_.maxHeap) // with its stamps, it takes the half that it would have had
        memory_.maxHeap = runtime::availableMemory() / 3;
    Execution execution(host, memory_, options, code_.registers);
    profile::Recording recording = profile::record(execution.runtime, *code_.program,
                                                   options.show ? &options.style : nullptr, accounts_.holders.size());
    return {profile::summarise(options.programName, accounts_, recording, code_.program->names), execution.result()};
}

} // namespace lazuli::jobs
