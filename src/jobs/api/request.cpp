#include "jobs/api/request.h"

#include <fmt/format.h>

namespace lazuli::jobs::api {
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

Request::Request(Json fields, const Caps& caps, const CodeGenerator* generator)
    : fields_(std::move(fields)), caps_(caps), generator_(generator),
      notation_(named("syntax", text("syntax", "lml"), allNotations())) {}

bool Request::has(const char* field) const {
    return fields_.contains(field) && !fields_[field].is_null();
}

std::string Request::text(const char* field, std::string_view otherwise) const {
    if (has(field) && !fields_[field].is_string())
        reject(field, "a string");
    return has(field) ? fields_[field].get<std::string>() : std::string(otherwise);
}

uint64_t Request::number(const char* field, uint64_t otherwise) const {
    if (has(field) && !fields_[field].is_number_unsigned())
        reject(field, "a whole number");
    return has(field) ? std::min(fields_[field].get<uint64_t>(), unlimited) : otherwise;
}

std::pair<size_t, size_t> Request::range(const char* field) const {
    auto end = [&](const char* which) {
        const Json& range = fields_[field];
        if (!range.contains(which) || !range[which].is_number_unsigned())
            reject(field, "a range");
        return range[which].get<size_t>();
    };
    return {end("from"), end("to")};
}

Machine Request::machine() const {
    if (text("machine").empty())
        return {};
    try {
        return findMachine(text("machine"), {text("nodes"), text("merge")});
    } catch (const SenselessMachine& senseless) {
        throw Refusal{{{"error", senseless.objection.text(Composition::Spelling::InWords)},
                       {"nearest", toJson(senseless.objection.nearest)}}};
    }
}

Settings Request::settingsFor(const Machine& machine) const {
    Settings settings{.notation = notation_,
                      .machine = machine,
                      .level = int(std::min<uint64_t>(number("level", 2), 2)),
                      .memory = {caps_.heap, caps_.heap / 2},
                      .generator = generator_};
    if (has("strategy") && machine.strategies().size() > 1)
        settings.strategy = named("strategy", text("strategy"), allStrategies);
    return settings;
}

TrialOptions Request::trialOptions() const {
    bool isPlain = has("plain") && fields_["plain"] == true;
    return {{.show = !isPlain}, text("input"), caps_.output};
}

std::string_view pageAdvice(Remedy remedy) {
    switch (remedy) {
    case Remedy::ShowValue: return "; turn off Print as text to see it";
    case Remedy::ReduceInstead: return "; Steps shows the term";
    default: return "";
    }
}

std::string forThePage(const Problem& problem) {
    std::string text = explain(problem, pageAdvice);
    if (problem.line == 0 || problem.itself)
        return text;
    if (problem.file == sourceName)
        return fmt::format("line {}: {}", problem.line, text);
    return describe(problem, pageAdvice);
}

} // namespace lazuli::jobs::api
