// Running a program to its end, or to one instruction of a machine.
#include "driver/simulation.h"
#include "machines/picture.h"
#include "runtime/memory/heap.h"
#include "server/jobs/job.h"
#include "support/failure.h"

#include <ranges>

namespace lazuli::server {
namespace {

using Ending = driver::Figures::Ending;

constexpr uint64_t mostRows = 1000, usualNodes = 500, mostNodes = 20'000;

Json countersAsJson(const machines::Counters& counters) {
    return {{"instructions", counters.instructions},
            {"calls", counters.calls},
            {"cells", counters.cells},
            {"updates", counters.updates},
            {"peakStack", counters.peakStack}};
}

Json endingAsJson(const driver::Performance& run, const Caps& caps) {
    Json ending{{"ending", run.ending == Ending::Done     ? "done"
                           : run.ending == Ending::Budget ? "stopped"
                                                          : "failed"},
                {"output", run.output}};
    if (run.ending != Ending::Done)
        ending["message"] =
            failureForPage(run.message) + (run.output.size() == caps.output ? " (see --max-output)" : "");
    return ending;
}

Json rowAsJson(const machines::Machine& machine, const machines::Row& row, uint64_t step) {
    Json columns = Json::array();
    for (const machines::Column& column : row.columns) {
        Json entries = Json::array();
        for (const machines::Column::Entry& entry : std::views::reverse(column.entries))
            entries.push_back({{"text", entry.value ? textOf(machine, *entry.value) : entry.text}});
        columns.push_back({{"name", column.name}, {"entries", std::move(entries)}, {"omitted", column.omitted}});
    }
    return {
        {"step", step}, {"function", row.function}, {"instruction", row.instruction}, {"columns", std::move(columns)}};
}

// Every run of one program puts an object in the same place in the heap. One outside the heap is known by its label.
std::vector<int64_t> identify(const machines::HeapGraph& graph) {
    std::vector<int64_t> ids;
    std::unordered_map<uint32_t, int64_t> namesakes;
    for (const auto& [value, label, fields] : graph.objects) {
        auto hash = uint32_t(std::hash<std::string>()(label));
        ids.push_back(runtime::currentHeap().contains(value.object())
                          ? 2 * (value.object() - runtime::currentHeap().start())
                          : 2 * (namesakes[hash]++ << 32 | hash) + 1);
    }
    return ids;
}

Json stateAsJson(const machines::Machine& machine, const machines::Design& design, uint64_t step, size_t nodes) {
    machines::Row row = machine.view();
    machines::HeapGraph graph(machine, row, nodes);
    std::vector<int64_t> ids = identify(graph);
    Json state{{"row", rowAsJson(machine, row, step)}, {"heap", {{"nodes", Json::array()}, {"more", !graph.isWhole}}}};
    for (size_t i = 0; i < graph.columns.size(); ++i)
        for (size_t j = 0; j < graph.columns[i].size(); ++j)
            if (std::optional<size_t> target = graph.columns[i][j].target)
                state["row"]["columns"][i]["entries"][j]["node"] = ids[*target];
    Json& objects = state["heap"]["nodes"];
    for (size_t i = 0; i < ids.size(); ++i) {
        Json& object = objects.emplace_back(Json{{"id", ids[i]}, {"label", graph.objects[i].label}});
        Json& fields = object["fields"] = Json::array();
        for (const auto& [text, target] : graph.objects[i].fields) {
            fields.emplace_back()["text"] = text;
            if (target)
                fields.back()["node"] = ids[*target];
        }
    }
    if (std::optional<size_t> line = machine.line())
        state["line"] = *line;
    if (std::string_view meaning = design.meaningOf(row.instruction); !meaning.empty())
        state["meaning"] = meaning;
    return state;
}

const machines::Design& designOf(const Job& job) {
    std::optional<driver::Machine> machine = job.machine();
    if (!machine || !machine->design)
        throw Failure("only an abstract machine has instructions to follow");
    return *machine->design;
}

// Shows `count` instructions to `visit`. If the program ends before there is another, gives how, and after how many.
using Visit = std::function<void(const machines::Machine&, const machines::Counters&)>;
std::optional<driver::Performance> follow(Job& job, uint64_t from, uint64_t count, const Visit& visit) {
    driver::TrialOptions options = job.optionsFor(job.machine());
    driver::Simulation simulation(designOf(job), job.source.program(), job.source.sources(), job.notation,
                                  {options.level, *options.strategy, isTyped(job.notation)});
    machines::Monitor monitor{.attendFrom = from};
    monitor.attend = [&](const machines::Machine& machine) {
        if (monitor.counters.instructions == from + count)
            simulation.stop();
        visit(machine, monitor.counters);
    };
    driver::Streams streams(options.input, options.mostOutput);
    streams.adopt();
    int status = simulation.run(options.running, &monitor);
    if (simulation.wasStopped())
        return std::nullopt;
    return streams.after(
        {.ending = status == runtime::Done ? Ending::Done : Ending::Failed, .counters = monitor.counters});
}

} // namespace

Json run(Job& job) {
    driver::Machine machine = job.machine().value_or(
        driver::Machine{.engine = isTyped(job.notation) ? driver::Engine::Native : driver::Engine::Tiered});
    driver::TrialOptions options = job.optionsFor(machine);
    core::Program program = job.source.program();
    driver::Streams streams(options.input, options.mostOutput);
    streams.adopt();
    driver::Performance run = streams.after(runTrial(machine, std::move(program), job.source.sources(), options));
    if (run.ending == Ending::Refused)
        throw Failure(run.message);

    Json answer = endingAsJson(run, job.caps);
    answer.update({{"strategy", name(run.strategy)}, {"seconds", run.seconds}});
    if (run.counters)
        answer["counters"] = countersAsJson(*run.counters);
    if (run.steps)
        answer["steps"] = *run.steps;
    if (run.allocatedBytes)
        answer["bytes"] = *run.allocatedBytes;
    return answer;
}

Json state(Job& job) {
    const machines::Design& design = designOf(job);
    size_t nodes = std::min(job.number("mostNodes", usualNodes), mostNodes);
    Json answer;
    auto keep = [&](const machines::Machine& machine, const machines::Counters& counters) {
        answer = stateAsJson(machine, design, counters.instructions, nodes);
        answer["counters"] = countersAsJson(counters);
    };
    std::optional<driver::Performance> end = follow(job, std::max<uint64_t>(job.number("step", 1), 1), 1, keep);
    if (end && end->counters->instructions == 0)
        throw Failure(end->message.empty() ? "the machine has no instruction to execute"
                                           : failureForPage(end->message));
    if (answer.is_null())
        follow(job, end->counters->instructions, 1, keep);
    if (end)
        answer["end"] = endingAsJson(*end, job.caps);
    return answer;
}

Json trace(Job& job) {
    Json answer{{"rows", Json::array()}};
    auto keep = [&](const machines::Machine& machine, const machines::Counters& counters) {
        answer["rows"].push_back(rowAsJson(machine, machine.view(), counters.instructions));
    };
    if (auto end = follow(job, std::max<uint64_t>(job.number("from", 1), 1),
                          std::min(job.number("count", mostRows), mostRows), keep))
        answer["end"] = endingAsJson(*end, job.caps);
    return answer;
}

} // namespace lazuli::server
