#include "cli/machines.h"

#include "cli/input.h"
#include "cli/running.h"
#include "cli/table.h"
#include "jobs/json.h"
#include "os/console.h"
#include "os/host.h"
#include "support/text.h"

#include <fmt/ranges.h>

#include <utility>

namespace lazuli::cli {
namespace {

constexpr size_t rowsAtOnce = 1000;
constexpr size_t entriesInCell = 8;
constexpr size_t longestResult = 200;

// Standard output is for the rows, so only the start of what the program prints is kept, for the last line.
class TracedHost final : public jobs::RelayHost {
public:
    using RelayHost::RelayHost;

    ptrdiff_t write(jobs::File file, std::string_view bytes) override {
        if (file != jobs::StandardOutput)
            return RelayHost::write(file, bytes);
        printed += bytes.substr(0, mostKept - printed.size());
        return ptrdiff_t(bytes.size());
    }
    void outputWaits(bool) override {} // or a signal would come to `write`, which allocates

    std::string printed;

private:
    static constexpr size_t mostKept = 4096;
};

// A deep stack shows its top.
std::string cellOf(jobs::TraceRow::Column column) {
    bool cut = column.omitted > 0 || column.entries.size() > entriesInCell;
    column.entries.resize(std::min(column.entries.size(), entriesInCell));
    std::string text = fmt::to_string(fmt::join(column.asInPaper(), " "));
    if (cut)
        text = column.topFirst ? text + " …" : "… " + text;
    return column.heading == column.name ? text : column.name + ": " + text;
}

void concludeTrace(const jobs::Trace& trace, const std::string& printed, const Request& request) {
    const jobs::TraceOptions& options = request.tracing;
    const jobs::Counters& counters = *trace.run.costs.counters;
    std::string after = counted(counters.instructions, "instruction");
    bool finished = trace.run.ending != jobs::Run::Ending::Stopped;
    if (options.graphAt && trace.graph.empty() && trace.run.status == jobs::Done)
        throw Failure("the program finishes after " + after);
    if (!finished && !options.graphAt)
        os::printRemark(fmt::format("stopped after {}\n", after));
    else if (finished && trace.run.status == jobs::Done)
        os::printRemark(fmt::format("finished after {}: {}\n", after, inOneCell(printed, longestResult)));
    if (finished && trace.rows == 0 && !options.fromFunction.empty())
        os::printRemark(fmt::format("no instruction belonged to '{}'\n", options.fromFunction));
    if (request.stats)
        os::printRemark(jobs::describe(counters));
}

// These lines are indented, so that one which starts with a name is a machine.
std::string choicesAsText() {
    Table table("");
    for (const jobs::Axis& axis : jobs::axes())
        for (const auto& choice : axis.choices)
            table.add({&choice == axis.choices.data() ? fmt::format("  {}", axis.name) : "", std::string(choice.name),
                       std::string(choice.meaning)});
    return "\n  Or compose one: --machine CONTROL,ENVIRONMENT[,UPDATE] [--nodes NODES] [--merge MERGE]\n\n" +
           table.take();
}

} // namespace

int trace(const Request& request) {
    Input input(request);
    checkMachineStage(request);
    std::optional<jobs::Program> program = input.lowerProgramAndReport();
    if (!program)
        return jobs::Rejected;

    Table table("r");
    bool hasHeadings = false, hasReader = true;
    auto take = [&](const jobs::TraceRow& row) {
        if (request.json)
            return hasReader = os::printResult(rowAsJson(row));
        std::vector<std::string> headings{"step", "in", "instruction"};
        std::vector<std::string> cells{std::to_string(row.number), row.function, row.instruction};
        for (const jobs::TraceRow::Column& column : row.columns) {
            headings.push_back(column.heading);
            cells.push_back(cellOf(column));
        }
        if (!std::exchange(hasHeadings, true))
            table.add(std::move(headings));
        table.add(std::move(cells));
        return hasReader = table.lines() <= rowsAtOnce || os::printResult(table.take());
    };
    os::ProcessHost process;
    TracedHost host(process);
    jobs::Trace trace = jobs::trace(std::move(*program), input.sources(), request.settings, request.running,
                                    request.tracing, host, take);
    if (!hasReader || !os::printResult(table.take() + trace.graph))
        return jobs::Done;
    if (trace.run.problem)
        trace.run.problem->line = 0; // the last row shows where
    reportRun(trace.run, request);
    concludeTrace(trace, host.printed, request);
    return trace.run.status;
}

int listMachines(const Request& request) {
    if (request.json) {
        os::printResult(machinesAsJson(request.machines));
        return jobs::Done;
    }
    Table table("");
    for (const jobs::Machine& machine : request.machines) {
        std::vector<std::string_view> strategies;
        for (jobs::Strategy strategy : machine.strategies())
            strategies.push_back(name(strategy));
        table.add(
            {std::string(machine.name), fmt::format("by {}", fmt::join(strategies, ", ")), std::string(machine.title)});
    }
    std::string text = table.take();
    if (const auto* design = request.machines.size() == 1 ? request.machines[0].design : nullptr) {
        Table instructions("");
        for (auto [name, meaning] : design->instructions)
            instructions.add({std::string(name), std::string(meaning)});
        text += fmt::format("\n{}\n\n{}", design->paper, instructions.take());
    }
    if (request.machines.size() == jobs::allMachines().size())
        text += choicesAsText();
    os::printResult(text);
    return jobs::Done;
}

} // namespace lazuli::cli
