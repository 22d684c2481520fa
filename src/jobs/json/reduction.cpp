// Checking, reducing and stepping.
#include "jobs/json.h"
#include "jobs/json/values.h"

namespace lazuli::jobs {
namespace {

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

Json diagnosticAsJson(const Diagnostic& diagnostic, const Sources& sources) {
    Json object = located(
        {{"severity", name(diagnostic.severity)}, {"kind", name(diagnostic.kind)}, {"message", diagnostic.message}},
        diagnostic.span, sources);
    object["labels"] = Json::array();
    for (const Label& label : diagnostic.labels)
        object["labels"].push_back(located({{"message", label.message}}, label.span, sources));
    object["notes"] = diagnostic.notes;
    if (!diagnostic.help.empty())
        object["help"] = diagnostic.help.text();
    return object;
}

Json diagnosticsOf(const Document& source) {
    Json array = Json::array();
    for (const Diagnostic& diagnostic : source.diagnostics().all())
        array.push_back(diagnosticAsJson(diagnostic, source.sources()));
    return array;
}

Json objectFor(std::optional<uint32_t> line) {
    return line ? Json{{"line", *line}} : Json::object();
}

const char* nameOf(Ending ending) {
    switch (ending) {
    case Ending::Normal: return "normal";
    case Ending::Budget: return "budget";
    case Ending::Watched: return "until";
    case Ending::Interrupted: return "interrupted";
    case Ending::Failed: break;
    }
    return "failed";
}

Json problemAsJson(const Problem& problem, const Sources& sources, Advice advice) {
    return located({{"message", explain(problem, advice)}}, problem.span, sources);
}

} // namespace

std::string checkAsJson(const Document& source, const std::optional<std::string>& interface) {
    Json result{{"ok", !source.diagnostics().hasErrors()}, {"diagnostics", diagnosticsOf(source)}};
    if (interface)
        result["interface"] = *interface;
    return textOf(result) + '\n';
}

std::string reducedAsJson(const Reduced& reduced, const Document& source, Advice advice) {
    const Stop& stop = reduced.stop;
    Json result = objectFor(reduced.line);
    result["ending"] = nameOf(stop.ending);
    if (reduced.countsSteps)
        result["steps"] = stop.steps;
    if (stop.failure)
        result["error"] = problemAsJson(*stop.failure, source.sources(), advice);
    else if (reduced.isSize)
        result["size"] = Json::parse(reduced.text);
    else
        result["program"] = reduced.text;
    if (stop.hasStepsLeft() && !stop.nextRule.empty())
        result["next"] = stop.nextRule;
    if (!source.diagnostics().all().empty())
        result["diagnostics"] = diagnosticsOf(source);
    return textOf(result) + '\n';
}

std::string rejectionAsJson(const Document& source, std::optional<uint32_t> line) {
    Json result = objectFor(line);
    result["ending"] = "rejected";
    result["diagnostics"] = diagnosticsOf(source);
    return textOf(result) + '\n';
}

std::string stepAsJson(uint64_t step, const std::optional<std::string>& rule, const Stop& stop, const Printed& printed,
                       const Sources& sources, Advice advice) {
    Json result{{"step", step}, {"rule", rule ? Json(*rule) : Json()}};
    if (stop.failure)
        result["error"] = problemAsJson(*stop.failure, sources, advice);
    else
        result.update({{"program", printed.text}, {"normal", stop.ending == Ending::Normal}});
    if (printed.markEnd > printed.markBegin)
        result["redex"] = {{"begin", printed.markBegin}, {"end", printed.markEnd}};
    return textOf(result) + '\n';
}

} // namespace lazuli::jobs
