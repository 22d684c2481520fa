// Running a program to its end, or to one instruction of a machine.
#include "jobs/api/handlers.h"
#include "jobs/engines/simulation.h"
#include "jobs/trace.h"
#include "machines/picture.h"

#include <unordered_map>

namespace lazuli::jobs::api {
namespace {

constexpr uint64_t mostRows = 1000, usualNodes = 500, mostNodes = 20'000;

class NoFiles final : public Host {
    const char* explain(int error) override {
        return error == EACCES ? "the playground has no files" : Host::explain(error);
    }
};

Json endingAsJson(const Trial& trial) {
    Json ending{{"ending", name(trial.ending)}, {"output", trial.output}};
    if (trial.ending != Run::Ending::Done)
        ending["message"] = messageOf(trial, pageAdvice, forThePage);
    return ending;
}

Json rowAsJson(const TraceRow& row) {
    Json columns = Json::array();
    for (const TraceRow::Column& column : row.columns) {
        Json entries = Json::array();
        for (const std::string& text : column.entries)
            entries.push_back({{"text", text}});
        columns.push_back({{"name", column.name}, {"entries", std::move(entries)}, {"omitted", column.omitted}});
    }
    return {{"step", row.number},
            {"function", row.function},
            {"instruction", row.instruction},
            {"columns", std::move(columns)}};
}

// Every run of one program puts an object in the same place in the heap. One outside the heap is known by its label.
std::vector<int64_t> identify(const machines::HeapGraph& graph) {
    const runtime::Heap& heap = runtime::currentHeap();
    std::vector<int64_t> ids;
    std::unordered_map<uint32_t, int64_t> namesakes;
    for (const auto& [value, label, fields] : graph.objects) {
        auto hash = uint32_t(std::hash<std::string>()(label));
        ids.push_back(heap.contains(value.object()) ? 2 * (value.object() - heap.start())
                                                    : 2 * (namesakes[hash]++ << 32 | hash) + 1);
    }
    return ids;
}

Json stateAsJson(const machines::Machine& machine, const machines::Design& design, uint64_t step, size_t nodes) {
    machines::Row row = machine.view();
    machines::HeapGraph graph(machine, row, nodes);
    std::vector<int64_t> ids = identify(graph);

    Json state{{"row", rowAsJson(inText(machine, row, step))},
               {"heap", {{"nodes", Json::array()}, {"more", !graph.isWhole}}}};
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

Machine abstractMachineOf(const Request& request) {
    Machine machine = request.machine();
    if (!machine.design)
        throw Failure("only an abstract machine has instructions to follow");
    return machine;
}

// Shows `count` instructions to `visit`. If the program ends before there is another, gives how, and after how many.
using Visit = std::function<void(const machines::Machine&, const Counters&)>;
std::optional<Trial> follow(const Request& request, uint64_t from, uint64_t count, const Visit& visit) {
    Settings settings = request.settingsFor(abstractMachineOf(request));
    TrialOptions options = request.trialOptions();
    Source source(request);
    Simulation simulation(source.program(), source.sources(), settings, Simulation::Use::Watch);
    auto attend = [&](const Counters& counters) {
        return counters.instructions < from + count && (visit(simulation.machine(), counters), true);
    };
    NoFiles nothing;
    MemoryHost host(nothing, options.input, options.mostOutput);
    Run run = simulation.watch(options.running, host, {from, attend});
    return run.ending == Run::Ending::Stopped ? std::nullopt : std::optional(trialOf(std::move(run), host));
}

} // namespace

Json run(const Request& request, Api::State&) {
    Settings settings = request.settingsFor(request.machine());
    TrialOptions options = request.trialOptions();
    Source source(request);
    NoFiles nothing;
    Trial trial = runTrial(source.program(), source.sources(), settings, options, nothing);
    if (trial.ending == Run::Ending::Refused)
        throw Refusal{{{"error", forThePage(*trial.problem)}}};

    Json answer = endingAsJson(trial);
    answer["strategy"] = name(trial.strategy);
    if (trial.costs.counters)
        answer["counters"] = toJson(*trial.costs.counters);
    addCosts(answer, trial.costs);
    return answer;
}

Json state(const Request& request, Api::State&) {
    const machines::Design& design = *abstractMachineOf(request).design;
    size_t nodes = std::min(request.number("mostNodes", usualNodes), mostNodes);
    Json answer;
    auto keep = [&](const machines::Machine& machine, const Counters& counters) {
        answer = stateAsJson(machine, design, counters.instructions, nodes);
        answer["counters"] = toJson(counters);
    };
    std::optional<Trial> end = follow(request, std::max<uint64_t>(request.number("step", 1), 1), 1, keep);
    if (end && end->costs.counters->instructions == 0)
        throw Failure(end->problem ? forThePage(*end->problem) : "the machine has no instruction to execute");
    if (answer.is_null())
        follow(request, end->costs.counters->instructions, 1, keep);
    if (end)
        answer["end"] = endingAsJson(*end);
    return answer;
}

Json trace(const Request& request, Api::State&) {
    Json answer{{"rows", Json::array()}};
    auto keep = [&](const machines::Machine& machine, const Counters& counters) {
        answer["rows"].push_back(rowAsJson(inText(machine, machine.view(), counters.instructions)));
    };
    if (auto end = follow(request, std::max<uint64_t>(request.number("from", 1), 1),
                          std::min(request.number("count", mostRows), mostRows), keep))
        answer["end"] = endingAsJson(*end);
    return answer;
}

} // namespace lazuli::jobs::api
