#include "cli/json.h"

#include <nlohmann/json.hpp>

namespace lazuli::cli {
namespace {

using Json = nlohmann::ordered_json;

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

} // namespace

std::string checkAsJson(const Diagnostics& diagnostics, const Sources& sources,
                        const std::optional<std::string>& interface) {
    Json result{{"ok", !diagnostics.hasErrors()}, {"diagnostics", Json::array()}};
    for (const Diagnostic& diagnostic : diagnostics.all())
        result["diagnostics"].push_back(toJson(diagnostic, sources));
    if (interface)
        result["interface"] = *interface;
    // Source text is bytes, and need not be UTF-8.
    return result.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

} // namespace lazuli::cli
