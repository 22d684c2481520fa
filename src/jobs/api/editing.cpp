// The jobs that run nothing.
#include "jobs/api/handlers.h"
#include "jobs/stages.h"

#include <fmt/format.h>

namespace lazuli::jobs::api {
namespace {

// The program's own come first, and then those of the library that it uses.
std::vector<std::string> functionsOf(Source& source, Notation notation) {
    std::vector<std::string> names[2];
    for (auto [name, span] : Reduction(source.program(), source.sources(), {notation}).functions())
        names[!source.rangeOf(span)].push_back(name.str());
    for (std::vector<std::string>& some : names) {
        std::ranges::sort(some);
        some.erase(std::ranges::unique(some).begin(), some.end());
    }
    std::ranges::set_difference(names[1], std::vector(names[0]), std::back_inserter(names[0]));
    return names[0];
}

} // namespace

Json catalogue(const Request&, Api::State&) {
    Json answer;
    for (const Machine& machine : allMachines()) {
        Json& entry = answer["machines"].emplace_back(toJson(machine));
        if (machine.composition())
            entry["composition"] = toJson(*machine.composition());
    }
    for (const Axis& axis : axes()) {
        Json& entry = answer["axes"].emplace_back(Json{{"name", axis.name}});
        for (const auto& [name, meaning] : axis.choices)
            entry["choices"].push_back({{"name", name}, {"meaning", meaning}});
    }
    return answer;
}

Json check(const Request& request, Api::State&) {
    Source source(request);
    bool isProgram = source.check() && !source.isModule();
    Json diagnostics = source.diagnosticsAsJson();
    return {{"diagnostics", diagnostics},
            {"functions", isProgram ? functionsOf(source, request.notation()) : std::vector<std::string>()}};
}

Json type(const Request& request, Api::State&) {
    Source source(request);
    auto found = source.parse() ? source.typeAt(source.offsets.byteAt(request.number("at", 0))) : std::nullopt;
    std::optional<Range> range = found ? source.rangeOf(found->first) : std::nullopt;
    return range ? Json{{"range", source.offsets(*range)}, {"type", found->second}} : Json::object();
}

Json stage(const Request& request, Api::State&) {
    Source source(request);
    Settings settings = request.settingsFor(request.machine());
    std::vector<std::string> stages = stagesOf(settings);
    std::string chosen = request.text("stage").empty() ? stages.back() : request.text("stage");
    if (std::ranges::count(stages, chosen) == 0)
        throw Failure(fmt::format("there is no stage '{}' here", chosen));

    std::optional<LinkedText> printed = isSourceStage(settings, chosen)
                                            ? printSourceStage(source, chosen)
                                            : printStage(source.program(), source.sources(), settings, chosen);
    if (!printed)
        source.refuse();
    Offsets offsets(printed->text);
    Json links = Json::array();
    for (const auto& [begin, end, span] : printed->links)
        if (std::optional<Range> range = source.rangeOf(span))
            links.push_back({{"text", offsets({begin, end})}, {"source", source.offsets(*range)}});
    return {{"stages", stages}, {"stage", chosen}, {"text", printed->text}, {"links", std::move(links)}};
}

} // namespace lazuli::jobs::api
