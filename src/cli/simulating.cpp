#include "cli/simulating.h"

#include "cli/input.h"
#include "cli/machine_json.h"
#include "cli/run_options.h"
#include "cli/table.h"
#include "machines/taxonomy/composition.h"
#include "os/console.h"
#include "os/files.h"
#include "support/failure.h"
#include "support/text.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

namespace lazuli::cli {
namespace {

using runtime::Done;
using runtime::Rejected;
using Use = machines::Settings::Use;

constexpr size_t rowsAtOnce = 1000;
constexpr size_t entriesInCell = 8;
constexpr size_t longestResult = 40;

void checkStage(const Request& request) {
    const std::vector<std::string_view>& stages = request.reduction.design->stages;
    if (!request.stage.empty() && std::ranges::count(stages, request.stage) == 0)
        throw Failure(fmt::format("the machine '{}' has no stage '{}'; it has {}", request.reduction.design->name,
                                  request.stage, fmt::join(stages, ", ")));
}

std::optional<driver::Simulation> simulationOf(Input& input, const Request& request, Use use) {
    checkStage(request);
    std::optional<core::Program> program = input.lowerProgramAndReport();
    if (!program)
        return std::nullopt;
    const core::Rules& rules = request.reduction.rules;
    return driver::Simulation(
        *request.reduction.design, std::move(*program), input.sources(), request.frontend.notation,
        {request.backend.level, rules.strategy, rules.typed, use, request.stage.empty() ? "code" : request.stage});
}

// A deep stack shows its top.
std::string cellOf(const driver::TraceRow::Column& column) {
    std::span<const std::string> entries = column.entries;
    bool cut = column.omitted > 0 || entries.size() > entriesInCell;
    size_t count = std::min(entries.size(), entriesInCell);
    std::string text = fmt::to_string(fmt::join(column.topFirst ? entries.first(count) : entries.last(count), " "));
    if (cut)
        text = column.topFirst ? text + " …" : "… " + text;
    return column.heading == column.name ? text : column.name + ": " + text;
}

// On one line, and not too long.
std::string abridged(std::string_view output, size_t room) {
    std::string text;
    for (char byte : output.substr(0, output.find_last_not_of('\n') + 1)) {
        if (text.size() >= room && (byte & 0xC0) != 0x80)
            return text + "…";
        text += byte == '\n' ? "\\n" : std::string(1, uint8_t(byte) < ' ' ? '?' : byte);
    }
    return text;
}

void concludeTrace(const driver::Trace& trace, const Request& request) {
    const driver::TraceOptions& options = request.tracing;
    std::string after = counted(trace.counters.instructions, "instruction");
    if (!trace.finished && !options.graphAt)
        fmt::print(stderr, "stopped after {}\n", after);
    else if (trace.finished && trace.status == Done)
        fmt::print(stderr, "finished after {}: {}\n", after, abridged(trace.output, 200));
    if (trace.finished && trace.rows == 0 && !options.fromFunction.empty())
        fmt::print(stderr, "no instruction belonged to '{}'\n", options.fromFunction);
    if (request.running.stats)
        fmt::print(stderr, "{}", driver::describe(trace.counters));
}

std::vector<std::string> rowOf(const driver::Machine& machine, const driver::Performance& run) {
    std::vector<std::string> cells{std::string(machine.name), std::string(core::name(run.strategy))};
    auto add = [&](std::optional<uint64_t> figure) { cells.push_back(figure ? std::to_string(*figure) : "-"); };
    if (const std::optional<machines::Counters>& counters = run.counters) {
        for (uint64_t figure :
             {counters->instructions, counters->calls, counters->cells, counters->updates, counters->peakStack})
            add(figure);
    } else {
        cells.push_back(run.steps ? counted(*run.steps, "step") : "-");
        cells.resize(cells.size() + 4, "-");
    }
    add(run.allocatedBytes);
    cells.push_back(run.ending == driver::Performance::Ending::Refused ? "-" : fmt::format("{:.3f}", run.seconds));
    cells.push_back(run.ending == driver::Performance::Ending::Done
                        ? abridged(run.output, longestResult)
                        : fmt::format("{}: {}", nameOf(run.ending), abridged(run.message, 400)));
    return cells;
}

// These lines are indented, so that one which starts with a name is a machine.
std::string choicesAsText() {
    Table table("");
    for (const machines::taxonomy::Axis& axis : machines::taxonomy::axes())
        for (const machines::taxonomy::Choice& choice : axis.choices)
            table.add({&choice == axis.choices.data() ? fmt::format("  {}", axis.name) : "", std::string(choice.name),
                       std::string(choice.meaning)});
    return "\n  Or compose one: --machine CONTROL,ENVIRONMENT[,UPDATE] [--nodes NODES] [--merge MERGE]\n\n" +
           table.take();
}

} // namespace

int runOnMachine(const Request& request) {
    Input input(request);
    std::optional<driver::Simulation> simulation =
        simulationOf(input, request, request.running.stats ? Use::Watch : Use::Run);
    if (!simulation)
        return Rejected;
    if (request.io)
        simulation->useIo(*request.io, input.embeddedInput());
    RunOptions options(request);
    machines::Monitor monitor;
    int status = simulation->run(options, request.running.stats ? &monitor : nullptr);
    if (request.running.stats)
        fmt::print(stderr, "{}", driver::describe(monitor.counters));
    return status;
}

int showForMachine(const Request& request) {
    if (request.stage == "list") {
        os::printResult(fmt::format("{}\n", fmt::join(request.reduction.design->stages, "\n")));
        return Done;
    }
    Input input(request);
    std::optional<driver::Simulation> simulation = simulationOf(input, request, Use::Read);
    if (simulation)
        os::printResult(simulation->machine().print(request.stage));
    return simulation ? Done : Rejected;
}

int trace(const Request& request) {
    Input input(request);
    std::optional<driver::Simulation> simulation = simulationOf(input, request, Use::Watch);
    if (!simulation)
        return Rejected;
    Table table("r");
    bool hasHeadings = false, hasReader = true;
    auto take = [&](const driver::TraceRow& row) {
        if (request.json)
            return hasReader = os::printResult(rowAsJson(row));
        std::vector<std::string> headings{"step", "in", "instruction"};
        std::vector<std::string> cells{std::to_string(row.number), row.function, row.instruction};
        for (const driver::TraceRow::Column& column : row.columns) {
            headings.push_back(column.heading);
            cells.push_back(cellOf(column));
        }
        if (!std::exchange(hasHeadings, true))
            table.add(std::move(headings));
        table.add(std::move(cells));
        return hasReader = table.lines() <= rowsAtOnce || os::printResult(table.take());
    };
    // A failure is reported after the rows that led to it.
    char failure[runtime::longestFailure] = "";
    RunOptions options(request);
    options.failure = failure;
    driver::Trace trace = driver::trace(*simulation, request.tracing, options, take);
    if (!hasReader || !os::printResult(table.take() + trace.graph))
        return Done;
    if (*failure)
        fmt::print(stderr, "error: {}\n", failure);
    if (request.tracing.graphAt && trace.graph.empty() && trace.status == Done)
        throw Failure("the program finishes after " + counted(trace.counters.instructions, "instruction"));
    concludeTrace(trace, request);
    return trace.status;
}

int compare(const Request& request) {
    Input input(request);
    std::optional<core::Program> program = input.lowerProgramAndReport();
    if (!program)
        return Rejected;
    RunOptions running(request);
    driver::ComparisonOptions options = request.comparison;
    options.running = running;
    if (driver::readsInput(*program) && !isatty(STDIN_FILENO))
        options.input = os::readStandardInput();

    std::vector<driver::Performance> runs;
    Table table("llrrrrrrr");
    table.add({"machine", "strategy", "instructions", "calls", "cells", "updates", "peak stack", "bytes", "seconds",
               "result"});
    for (const driver::Machine& machine : request.machines) {
        runs.push_back(driver::tryMachine(machine, *program, input.sources(), options));
        table.add(rowOf(machine, runs.back()));
    }
    os::printResult(request.json ? comparisonAsJson(request.machines, runs) : table.take());
    return Done;
}

int listMachines(const Request& request) {
    if (request.json) {
        os::printResult(machinesAsJson(request.machines));
        return Done;
    }
    Table table("");
    for (const driver::Machine& machine : request.machines) {
        std::vector<std::string_view> strategies;
        for (core::Strategy strategy : machine.strategies())
            strategies.push_back(core::name(strategy));
        table.add(
            {std::string(machine.name), fmt::format("by {}", fmt::join(strategies, ", ")), std::string(machine.title)});
    }
    std::string text = table.take();
    if (const machines::Design* design = request.machines.size() == 1 ? request.machines[0].design : nullptr) {
        Table instructions("");
        for (const machines::InstructionHelp& help : design->instructions)
            instructions.add({std::string(help.name), std::string(help.meaning)});
        text += fmt::format("\n{}\n\n{}", design->paper, instructions.take());
    }
    if (request.machines.size() == driver::allMachines().size())
        text += choicesAsText();
    os::printResult(text);
    return Done;
}

} // namespace lazuli::cli
