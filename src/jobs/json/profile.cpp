#include "jobs/json.h"
#include "jobs/json/values.h"

namespace lazuli::jobs {
namespace {

Json toJson(const profile::Definition& definition) {
    Json object{{"name", definition.name}};
    if (!definition.file.empty())
        object.update({{"file", definition.file}, {"line", definition.line}});
    return object;
}

Json withCost(Json object, const profile::Cost& cost) {
    object.update({{"allocation", cost.allocated}, {"time", cost.seconds}});
    return object;
}

Json toJson(const profile::FunctionCost& function) {
    Json object = withCost(toJson(function.function), function.cost);
    object["library"] = Json::array();
    for (const profile::LibraryCost& call : function.library)
        object["library"].push_back(withCost({{"name", call.name}}, call.cost));
    return object;
}

Json toJson(const profile::Band& band) {
    Json object = toJson(band.producer);
    if (!band.library.empty())
        object["library"] = band.library;
    object.update({{"objects", band.kind}, {"peak", band.peak}, {"live", band.sizes}});
    return object;
}

Json toJson(const profile::Moment& moment) {
    return {{"allocation", moment.allocated}, {"live", moment.live}, {"stack", moment.stack}};
}

template <typename T>
Json firstOf(const std::vector<T>& items, size_t count) {
    Json array = Json::array();
    for (size_t i = 0; i < std::min(count, items.size()); ++i)
        array.push_back(toJson(items[i]));
    return array;
}

} // namespace

std::string profileAsJson(const profile::Report& report, size_t top) {
    Json object = withCost({{"program", report.program}, {"status", report.status}}, report.total);
    object.update({{"collectorTime", report.collectorSeconds},
                   {"profilerTime", report.profilerSeconds},
                   {"peakLive", report.peakLive},
                   {"peakStack", report.peakStack},
                   {"functions", firstOf(report.functions, top)},
                   {"censuses", firstOf(report.moments, SIZE_MAX)},
                   {"producers", firstOf(report.bands, top)}});
    return textOf(object) + '\n';
}

} // namespace lazuli::jobs
