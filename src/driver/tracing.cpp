#include "driver/tracing.h"

#include "machines/picture.h"
#include "os/capture.h"

#include <unistd.h>

#include <algorithm>

namespace lazuli::driver {
namespace {

constexpr size_t outputKept = 4096;

TraceRow inText(const machines::Machine& machine, machines::Row row, uint64_t number) {
    TraceRow text{number, std::move(row.function), std::move(row.instruction)};
    for (machines::Column& column : row.columns) {
        std::vector<std::string> entries;
        entries.reserve(column.entries.size());
        for (const machines::Column::Entry& entry : column.entries)
            entries.push_back(entry.value ? textOf(machine, *entry.value) : entry.text);
        if (column.topFirst)
            std::ranges::reverse(entries);
        text.columns.push_back({column.name, column.heading.empty() ? column.name : column.heading, std::move(entries),
                                column.omitted, column.topFirst});
    }
    return text;
}

} // namespace

Trace trace(Simulation& simulation, const TraceOptions& options, runtime::Options running,
            const std::function<bool(TraceRow)>& take) {
    Trace trace{};
    os::Capture output;
    machines::Monitor monitor{.attendFrom = options.graphAt.value_or(options.from), .reductions = options.reductions};
    // Stopping unwinds nothing, so it is left until all that this made is gone.
    auto attend = [&](const machines::Machine& machine) {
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
        return take(inText(machine, std::move(row), monitor.counters.instructions));
    };
    monitor.attend = [&](const machines::Machine& machine) {
        if (!attend(machine))
            simulation.stop();
    };
    running.output = output.descriptor();
    trace.status = simulation.run(running, &monitor);
    trace.finished = !simulation.wasStopped();
    trace.output = output.text(outputKept);
    trace.counters = monitor.counters;
    trace.counters.instructions -= simulation.wasStopped() && !options.graphAt;
    return trace;
}

} // namespace lazuli::driver
