#include "cli/json.h"

#include <nlohmann/json.hpp>

namespace lazuli::cli {
namespace {

using Json = nlohmann::ordered_json;
using Ending = terms::Outcome::Ending;

Json located(Json object, Span span, const Sources& sources) {
    if (span.known()) {
        span = sources.written(span);
        Position begin = sources.position(span.begin);
        Position end = sources.position(span.end);
        object.update({{"file", begin.file->path},
                       {"line", begin.line},
                       {"column", begin.column},
                       {"endLine", end.line},
                       {"endColumn", end.column}});
    }
    return object;
}

Json toJson(const Diagnostic& diagnostic, const Sources& sources) {
    Json object = located(
        {{"severity", name(diagnostic.severity)}, {"kind", name(diagnostic.kind)}, {"message", diagnostic.message}},
        diagnostic.span, sources);
    object["labels"] = Json::array();
    for (const Label& label : diagnostic.labels)
        object["labels"].push_back(located({{"message", label.message}}, label.span, sources));
    object["notes"] = diagnostic.notes;
    if (!diagnostic.help.empty())
        object["help"] = diagnostic.help;
    return object;
}

Json toJson(const Diagnostics& diagnostics, const Sources& sources) {
    Json array = Json::array();
    for (const Diagnostic& diagnostic : diagnostics.all())
        array.push_back(toJson(diagnostic, sources));
    return array;
}

// Source text is bytes, and need not be UTF-8.
std::string asLine(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

Json objectFor(std::optional<uint32_t> line) {
    return line ? Json{{"line", *line}} : Json::object();
}

const char* name(Ending ending) {
    switch (ending) {
    case Ending::Normal: return "normal";
    case Ending::Budget: return "budget";
    case Ending::Watched: return "until";
    case Ending::Interrupted: return "interrupted";
    case Ending::Failed: break;
    }
    return "failed";
}

Json failureOf(const terms::Outcome& outcome, const Sources& sources) {
    return located({{"message", outcome.failure}}, outcome.failedAt, sources);
}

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

std::string checkAsJson(const Diagnostics& diagnostics, const Sources& sources,
                        const std::optional<std::string>& interface) {
    Json result{{"ok", !diagnostics.hasErrors()}, {"diagnostics", toJson(diagnostics, sources)}};
    if (interface)
        result["interface"] = *interface;
    return asLine(result);
}

std::string outcomeAsJson(const terms::Outcome& outcome, const std::string& text, const Request& request,
                          const Input& input, std::optional<uint32_t> line) {
    Json result = objectFor(line);
    result["ending"] = name(outcome.ending);
    if (request.reduction.rules.count != core::Count::None)
        result["steps"] = outcome.steps;
    if (outcome.ending == Ending::Failed)
        result["error"] = failureOf(outcome, input.sources());
    else if (request.printing.format == terms::Format::Size)
        result["size"] = Json::parse(text);
    else
        result["program"] = text;
    if (outcome.isStop() && outcome.next.source)
        result["next"] = driver::ruleName(outcome.next, request.frontend.notation);
    if (!input.diagnostics().all().empty())
        result["diagnostics"] = toJson(input.diagnostics(), input.sources());
    return asLine(result);
}

std::string rejectionAsJson(const Input& input, std::optional<uint32_t> line) {
    Json result = objectFor(line);
    result["ending"] = "rejected";
    result["diagnostics"] = toJson(input.diagnostics(), input.sources());
    return asLine(result);
}

std::string stepAsJson(driver::Stepper& stepper, const terms::Printed& printed, const Sources& sources) {
    const terms::Outcome& outcome = stepper.outcome();
    Json result{{"step", std::max(outcome.steps, stepper.firstStep())},
                {"rule", stepper.firstStep() > 0 ? Json(stepper.rule()) : Json()}};
    if (outcome.ending == Ending::Failed)
        result["error"] = failureOf(outcome, sources);
    else
        result.update({{"program", printed.text}, {"normal", outcome.ending == Ending::Normal}});
    if (printed.markEnd > printed.markBegin)
        result["redex"] = {{"begin", printed.markBegin}, {"end", printed.markEnd}};
    return asLine(result);
}

std::string profileAsJson(const profile::Report& report, size_t top) {
    Json object = withCost({{"program", report.program}, {"status", report.status}}, report.total);
    object.update({{"collectorTime", report.collectorSeconds},
                   {"profilerTime", report.profilerSeconds},
                   {"peakLive", report.peakLive},
                   {"peakStack", report.peakStack},
                   {"functions", firstOf(report.functions, top)},
                   {"censuses", firstOf(report.moments, SIZE_MAX)},
                   {"producers", firstOf(report.bands, top)}});
    return asLine(object);
}

} // namespace lazuli::cli
