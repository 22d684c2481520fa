// The jobs that run nothing.
#include "driver/simulation.h"
#include "driver/stages.h"
#include "driver/stepping.h"
#include "machines/taxonomy/composition.h"
#include "server/jobs/job.h"
#include "support/failure.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::server {
namespace {

// The program's own come first, and then those of the library that it uses.
std::vector<std::string> functionsOf(Job& job) {
    driver::Reduction reduction(job.source.program(), job.source.sources(), {driver::defaultRules(job.notation)});
    std::vector<std::string> names[2];
    for (auto [name, span] : driver::functionsOf(reduction))
        names[!job.source.rangeOf(span)].push_back(name.str());
    for (std::vector<std::string>& some : names) {
        std::ranges::sort(some);
        some.erase(std::ranges::unique(some).begin(), some.end());
    }
    std::ranges::set_difference(names[1], std::vector(names[0]), std::back_inserter(names[0]));
    return names[0];
}

std::string stageAmong(const std::vector<std::string>& stages, const Job& job) {
    std::string chosen = job.text("stage");
    if (!chosen.empty() && std::ranges::count(stages, chosen) == 0)
        throw Failure(fmt::format("there is no stage '{}' here", chosen));
    return chosen.empty() ? stages.back() : chosen;
}

LinkedText compilerStage(Job& job, const driver::TrialOptions& options, const driver::BackendOptions& backend,
                         const std::string& stage) {
    Source& source = job.source;
    if (stage == "parsed" || stage == "types") {
        std::optional<std::string> text = stage == "parsed" ? source.printParsed() : source.printTypes();
        if (!text)
            source.refuse();
        return {std::move(*text)};
    }
    driver::ReductionOptions reduction{.rules = driver::defaultRules(job.notation), .level = options.level};
    reduction.rules.strategy = *options.strategy;
    return driver::printStage(source.program(), source.sources(), backend, reduction, stage);
}

} // namespace

Json catalogue(Job&) {
    Json answer;
    for (const driver::Machine& machine : driver::allMachines()) {
        Json& entry = answer["machines"].emplace_back(Json{{"name", machine.name}, {"title", machine.title}});
        for (core::Strategy strategy : machine.strategies())
            entry["strategies"].push_back(name(strategy));
        if (machine.design)
            entry["paper"] = machine.design->paper;
        if (machine.composition())
            entry["composition"] = compositionAsJson(*machine.composition());
    }
    for (const machines::taxonomy::Axis& axis : machines::taxonomy::axes()) {
        Json& entry = answer["axes"].emplace_back(Json{{"name", axis.name}});
        for (const auto& [name, meaning] : axis.choices)
            entry["choices"].push_back({{"name", name}, {"meaning", meaning}});
    }
    return answer;
}

Json check(Job& job) {
    bool isProgram = job.source.check() && !job.source.isModule();
    Json diagnostics = job.source.diagnosticsAsJson();
    return {{"diagnostics", diagnostics}, {"functions", isProgram ? functionsOf(job) : std::vector<std::string>()}};
}

Json type(Job& job) {
    Source& source = job.source;
    if (!source.parse())
        return Json::object();
    auto found = source.typeAt(source.offsets.byteAt(job.number("at", 0)));
    std::optional<Range> range = found ? source.rangeOf(found->first) : std::nullopt;
    return range ? Json{{"range", source.offsets(*range)}, {"type", found->second}} : Json::object();
}

Json stage(Job& job) {
    std::optional<driver::Machine> machine = job.machine();
    const machines::Design* design = machine ? machine->design : nullptr;
    driver::TrialOptions options = job.optionsFor(machine);
    driver::BackendOptions backend{.level = options.level, .strategy = *options.strategy};
    std::vector<std::string> stages = design ? std::vector<std::string>(design->stages.begin(), design->stages.end())
                                             : driver::stagesOf(job.notation, backend);
    std::string chosen = stageAmong(stages, job);
    LinkedText printed;
    if (design)
        printed.text =
            driver::Simulation(*design, job.source.program(), job.source.sources(), job.notation,
                               {options.level, *options.strategy, isTyped(job.notation), machines::Settings::Use::Read})
                .machine()
                .print(chosen);
    else
        printed = compilerStage(job, options, backend, chosen);

    Offsets offsets(printed.text);
    Json links = Json::array();
    for (const auto& [begin, end, span] : printed.links)
        if (std::optional<Range> range = job.source.rangeOf(span))
            links.push_back({{"text", offsets({begin, end})}, {"source", job.source.offsets(*range)}});
    return {{"stages", stages}, {"stage", chosen}, {"text", printed.text}, {"links", std::move(links)}};
}

} // namespace lazuli::server
