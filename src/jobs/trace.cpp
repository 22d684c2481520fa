#include "jobs/trace.h"

#include "jobs/engines/simulation.h"
#include "machines/picture.h"

#include <ranges>

namespace lazuli::jobs {

std::vector<std::string> TraceRow::Column::asInPaper() const {
    return topFirst ? entries : std::vector(entries.rbegin(), entries.rend());
}

TraceRow inText(const machines::Machine& machine, const machines::Row& row, uint64_t number) {
    TraceRow text{number, row.function, row.instruction};
    for (const machines::Column& column : row.columns) {
        std::vector<std::string> entries;
        entries.reserve(column.entries.size());
        for (const machines::Column::Entry& entry : std::views::reverse(column.entries))
            entries.push_back(entry.value ? textOf(machine, *entry.value) : entry.text);
        text.columns.push_back({column.name, column.heading.empty() ? column.name : column.heading, std::move(entries),
                                column.omitted, column.topFirst});
    }
    return text;
}

Trace trace(Program program, const Sources& sources, const Settings& settings, const RunOptions& running,
            const TraceOptions& options, Host& host, const std::function<bool(const TraceRow&)>& take) {
    Simulation simulation(std::move(program), sources, settings, Simulation::Use::Watch, running.stage);
    const machines::Machine& machine = simulation.machine();
    Trace trace;
    auto attend = [&](const Counters& counters) {
        machines::Row row = machine.view();
        if (options.graphAt) {
            trace.graph = graphOf(machine, row);
            return false;
        }
        if (trace.rows == 0 && !options.fromFunction.empty() && row.function != options.fromFunction)
            return true;
        if (trace.rows == options.rows)
            return false;
        ++trace.rows;
        return take(inText(machine, row, counters.instructions));
    };
    trace.run = simulation.watch(running, host, {options.graphAt.value_or(options.from), attend, options.reductions});
    // The instruction at which it stopped was counted, and not carried out.
    trace.run.costs.counters->instructions -= trace.run.ending == Run::Ending::Stopped && !options.graphAt;
    return trace;
}

} // namespace lazuli::jobs
