// What the command line's JSON and the page's have in common.
#pragma once

#include "jobs/run.h"

#include <nlohmann/json.hpp>

namespace lazuli::jobs {

using Json = nlohmann::ordered_json;

// On one line. Sources and output are bytes, and whatever in them is not UTF-8 is replaced.
std::string textOf(const Json& json);

Json toJson(const Counters& counters);
Json toJson(const Composition& composition);
// Its name, title, strategies and paper.
Json toJson(const Machine& machine);

// The steps, the bytes allocated and the seconds, as far as they are known.
void addCosts(Json& object, const Costs& costs);

} // namespace lazuli::jobs
