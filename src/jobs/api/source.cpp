#include "jobs/api/source.h"

#include <fmt/format.h>

namespace lazuli::jobs::api {

Offsets::Offsets(std::string_view text) : units_{0} {
    units_.reserve(text.size() + 1);
    for (uint8_t byte : text)
        units_.push_back(units_.back() + ((byte & 0xC0) != 0x80) + (byte >= 0xF0));
}

// Every byte of a character but the first has the count that follows the character.
size_t Offsets::byteAt(size_t unit) const {
    return std::ranges::upper_bound(units_, unit) - units_.begin() - 1;
}

Source::Source(std::string text, Notation notation)
    : Document(std::string(sourceName), std::move(text), {.notation = notation, .quickStart = true}),
      offsets(file().text) {}

Program Source::program() {
    std::optional<Program> lowered = check() ? lowerProgram() : std::nullopt;
    if (!lowered)
        refuse();
    return std::move(*lowered);
}

void Source::refuse() const {
    const Diagnostic& first = *std::ranges::find(diagnostics().all(), Severity::Error, &Diagnostic::severity);
    std::string place = rangeOf(first.span) ? fmt::format("line {}: ", lineOf(first.span)) : "";
    throw Refusal{{{"error", place + first.message}, {"diagnostics", diagnosticsAsJson()}}};
}

std::optional<Range> Source::rangeOf(Span span) const {
    span = span.known() ? sources().written(span) : span;
    if (!span.known() || &sources().fileAt(span.begin) != &file())
        return std::nullopt;
    return Range{span.begin - file().base,
                 std::clamp<size_t>(span.end, span.begin, file().base + file().text.size()) - file().base};
}

Json Source::diagnosticsAsJson() const {
    Json all = Json::array();
    for (const Diagnostic& diagnostic : diagnostics().all()) {
        std::string message = diagnostic.message;
        for (const Label& label : diagnostic.labels)
            if (rangeOf(label.span))
                message += fmt::format("\nline {}: {}", lineOf(label.span), label.message);
        for (const std::string& note : diagnostic.notes)
            message += "\nnote: " + note;
        if (!diagnostic.help.empty())
            message += "\nhelp: " + diagnostic.help.text("the notation `{}`");
        all.push_back(offsets(rangeOf(diagnostic.span).value_or(Range{})));
        all.back().update({{"severity", name(diagnostic.severity)}, {"message", message}});
    }
    return all;
}

} // namespace lazuli::jobs::api
