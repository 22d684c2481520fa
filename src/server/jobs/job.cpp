#include "server/jobs/job.h"

#include "machines/taxonomy/composition.h"
#include "support/failure.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::server {
namespace {

[[noreturn]] void reject(const char* field, std::string_view wanted) {
    throw Failure(fmt::format("the request's '{}' is not {}", field, wanted));
}

template <typename Choices>
auto named(const char* field, std::string_view text, const Choices& choices) {
    auto found = std::ranges::find(choices, text, [](auto each) { return name(each); });
    if (found == std::end(choices))
        reject(field, "one that Lazuli knows");
    return *found;
}

} // namespace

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
    : Document("program", std::move(text), {.notation = notation, .quickStart = true}), offsets(file().text) {}

core::Program Source::program() {
    std::optional<core::Program> lowered = check() ? lowerProgram() : std::nullopt;
    if (!lowered)
        refuse();
    return std::move(*lowered);
}

void Source::refuse() const {
    const Diagnostic& first = *std::ranges::find(diagnostics().all(), Severity::Error, &Diagnostic::severity);
    std::string place = rangeOf(first.span)
                            ? fmt::format("line {}: ", sources().position(sources().written(first.span).begin).line)
                            : "";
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
                message += fmt::format("\nline {}: {}", sources().position(sources().written(label.span).begin).line,
                                       label.message);
        for (const std::string& note : diagnostic.notes)
            message += "\nnote: " + note;
        if (!diagnostic.help.empty())
            message += "\nhelp: " + diagnostic.help;
        all.push_back(offsets(rangeOf(diagnostic.span).value_or(Range{})));
        all.back().update({{"severity", name(diagnostic.severity)}, {"message", message}});
    }
    return all;
}

Job::Job(Json request, const Caps& caps)
    : request_(std::move(request)), caps(caps), notation(named("syntax", text("syntax", "lml"), allNotations())),
      source(text("source"), notation) {}

bool Job::has(const char* field) const {
    return request_.contains(field) && !request_[field].is_null();
}

std::string Job::text(const char* field, std::string_view otherwise) const {
    if (has(field) && !request_[field].is_string())
        reject(field, "a string");
    return has(field) ? request_[field].get<std::string>() : std::string(otherwise);
}

uint64_t Job::number(const char* field, uint64_t otherwise) const {
    if (has(field) && !request_[field].is_number_unsigned())
        reject(field, "a whole number");
    return has(field) ? std::min(request_[field].get<uint64_t>(), terms::unlimited) : otherwise;
}

bool Job::flag(const char* field) const {
    return has(field) && request_[field] == true;
}

Range Job::range(const char* field) const {
    auto end = [&](const char* which) {
        const Json& range = request_[field];
        if (!range.contains(which) || !range[which].is_number_unsigned())
            reject(field, "a range");
        return source.offsets.byteAt(range[which].get<size_t>());
    };
    return {end("from"), end("to")};
}

std::optional<driver::Machine> Job::machine() const {
    if (text("machine").empty())
        return std::nullopt;
    try {
        return driver::findMachine(text("machine"), {text("nodes"), text("merge")});
    } catch (const driver::SenselessMachine& senseless) {
        throw Refusal{{{"error", senseless.what()}, {"nearest", compositionAsJson(senseless.nearest)}}};
    }
}

driver::TrialOptions Job::optionsFor(const std::optional<driver::Machine>& machine) const {
    using enum core::Strategy;
    driver::TrialOptions options{
        .notation = notation,
        .level = int(std::min<uint64_t>(number("level", 2), 2)),
        .budget = terms::unlimited,
        .running = {.maxHeap = caps.heap, .maxStack = caps.heap / 2, .show = !flag("plain") || !isTyped(notation)},
        .input = text("input"),
        .mostOutput = caps.output};
    if (has("strategy") && !(machine && machine->strategies().size() == 1))
        options.strategy = named("strategy", text("strategy"), std::array{Need, Name, Value});
    options.strategy = strategyFor(machine.value_or(driver::Machine{}), options);
    return options;
}

Json compositionAsJson(const machines::taxonomy::Composition& composition) {
    Json choices;
    for (const machines::taxonomy::Axis& axis : machines::taxonomy::axes())
        choices[std::string(axis.name)] = axis.choices[axis.get(composition)].name;
    return choices;
}

std::string failureForPage(std::string message) {
    constexpr std::string_view stackFlag = "(see --max-stack)";
    if (message.ends_with(stackFlag))
        message.replace(message.size() - stackFlag.size(), stackFlag.size(), "(half of --max-heap)");
    for (std::string_view mark : {"Fail:", "error: "})
        if (message.starts_with(mark))
            return message.substr(mark.size());
    unsigned line = 0;
    int length = 0;
    if (sscanf(message.c_str(), "program:%9u:%*9u: error: %n", &line, &length) == 1 && length > 0)
        return fmt::format("line {}: {}", line, message.substr(length));
    return message;
}

} // namespace lazuli::server
