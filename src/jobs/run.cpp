#include "jobs/run.h"

#include "core/forms.h"
#include "core/traverse.h"
#include "jobs/engines/running.h"
#include "jobs/engines/simulation.h"
#include "support/text.h"

#include <fmt/format.h>

#include <unordered_map>

namespace lazuli::jobs {
namespace {

Run runOnMachine(Program program, const Sources& sources, const Settings& settings, const RunOptions& options,
                 Host& host) {
    using Use = Simulation::Use;
    Simulation simulation(std::move(program), sources, settings, options.counts ? Use::Watch : Use::Run, options.stage);
    if (!options.counts)
        return simulation.run(options, host);
    Run run = simulation.watch(options, host, {.from = options.budget + 1, .attend = [](auto&) { return false; }});
    if (run.ending == Run::Ending::Stopped) {
        run.costs.counters->instructions = options.budget;
        run.problem = {.message = "met the budget of " + counted(options.budget, "instruction"),
                       .note = simulation.strictnessNote()};
    }
    return run;
}

} // namespace

Run run(Program program, const Sources& sources, const Settings& settings, const RunOptions& options, Host& host) {
    bool isClosed = isTyped(settings.notation) && settings.machine.engine != Engine::Reference;
    auto* engine = settings.machine.design ? runOnMachine
                   : options.io            ? runAsFilter
                   : isClosed              ? runClosed
                                           : runByReducing;
    return engine(std::move(program), sources, settings, options, host);
}

bool readsInput(const Program& program) {
    std::unordered_map<const core::Variable*, const core::Expr*> unvisited;
    for (const core::Group& group : program.definitions)
        for (const core::Binding& binding : group.bindings)
            core::forEachVariable(binding, [&](const core::Variable* name) { unvisited[name] = binding.value; });
    for (std::vector<const core::Expr*> pending{program.main}; !pending.empty();) {
        const core::Expr& expr = *pending.back();
        pending.pop_back();
        if (expr.is<core::Primitive>() && expr.to<core::Primitive>().op == core::Op::Input)
            return true;
        if (auto definition = unvisited.extract(core::variableOf(expr)))
            pending.push_back(definition.mapped());
        core::forEachChild(expr, [&](const core::Expr* child) { pending.push_back(child); });
    }
    return false;
}

std::string describe(const Counters& counters) {
    return fmt::format("instructions: {}\ncalls: {}\ncells: {}\nupdates: {}\npeak stack: {}\n", counters.instructions,
                       counters.calls, counters.cells, counters.updates, counters.peakStack);
}

std::string describeMemory(const Costs& costs) {
    if (!costs.heap)
        return fmt::format("time: {:.3f}\n", costs.seconds);
    return runtime::StatisticsText(*costs.heap, costs.seconds).text;
}

} // namespace lazuli::jobs
