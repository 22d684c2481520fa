#include "jobs/json/values.h"

namespace lazuli::jobs {

std::string textOf(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

Json toJson(const Counters& counters) {
    return {{"instructions", counters.instructions},
            {"calls", counters.calls},
            {"cells", counters.cells},
            {"updates", counters.updates},
            {"peakStack", counters.peakStack}};
}

Json toJson(const Composition& composition) {
    Json choices;
    for (const Axis& axis : axes())
        choices[std::string(axis.name)] = axis.choices[axis.get(composition)].name;
    return choices;
}

Json toJson(const Machine& machine) {
    Json object{{"name", machine.name}, {"title", machine.title}};
    for (Strategy strategy : machine.strategies())
        object["strategies"].push_back(name(strategy));
    if (machine.design)
        object["paper"] = machine.design->paper;
    return object;
}

void addCosts(Json& object, const Costs& costs) {
    if (costs.steps)
        object["steps"] = *costs.steps;
    if (costs.heap)
        object["bytes"] = costs.heap->allocated;
    object["seconds"] = costs.seconds;
}

} // namespace lazuli::jobs
