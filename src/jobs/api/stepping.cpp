#include "jobs/api/handlers.h"
#include "jobs/api/outline.h"

namespace lazuli::jobs::api {
namespace {

constexpr size_t longestProgram = 1 << 20, longestOutlined = 20'000;

Path focusOf(const Request& request, Source& source, const core::Rules& rules) {
    if (!request.has("focus"))
        return {};
    Outline outline(source, rules);
    auto [from, to] = request.range("focus");
    auto found =
        std::ranges::find(outline.subterms.rbegin(), outline.subterms.rend(),
                          Range{source.offsets.byteAt(from), source.offsets.byteAt(to)}, &Outline::Subterm::range);
    if (found == outline.subterms.rend())
        throw Failure("the focus is no subterm of the program");
    return found->path;
}

// The last one, unless the request is about another program.
Stepper& stepperFor(const Request& request, const Settings& settings, std::optional<Api::State::Stepping>& kept) {
    Json program = request.fields();
    program.erase("step");
    program.erase("width");
    if (kept && kept->program == program)
        return *kept->stepper;
    kept.reset();
    auto source = std::make_unique<Source>(request);
    ReductionOptions options{focusOf(request, *source, settings.rules()), Symbol(request.text("until"))};
    auto stepper = std::make_unique<Stepper>(source->program(), source->sources(), settings, options);
    stepper->reduction().requireFunctions();
    kept = {std::move(program), std::move(source), std::move(stepper)};
    return *kept->stepper;
}

void addOutline(Json& answer, const std::string& text, const Settings& settings) {
    Source printed(text, settings.notation);
    answer.update(
        {{"main", printed.offsets({0, text.size()})}, {"sharing", Json::array()}, {"subterms", Json::array()}});
    if (text.size() > longestOutlined || !printed.check())
        return;
    Outline outline(printed, settings.rules());
    Json& subterms = answer["subterms"];
    for (const Outline::Subterm& subterm : outline.subterms)
        if (Json range = printed.offsets(subterm.range); subterms.empty() || subterms.back() != range)
            subterms.push_back(std::move(range));
    if (!outline.subterms.empty())
        answer["main"]["from"] = printed.offsets(withParentheses(outline.subterms.back().range, text))["from"];
    for (const auto& [name, value, uses] : outline.sharing) {
        Json& entry = answer["sharing"].emplace_back(
            Json{{"name", printed.offsets(name)}, {"value", printed.offsets(value)}, {"uses", Json::array()}});
        for (Range use : uses)
            entry["uses"].push_back(printed.offsets(use));
    }
}

} // namespace

Json step(const Request& request, Api::State& state) {
    Settings settings = request.settingsFor({});
    uint64_t steps = request.number("step", 0);
    Stepper& stepper = stepperFor(request, settings, state.stepping);
    if (!(request.text("until").empty() ? stepper.moveTo(steps) : stepper.moveToCallAfter(steps)))
        throw Failure(stepper.failed()->failure->message);

    PrintOptions printing = settings.printing();
    printing.width = request.number("width", 80);
    auto [text, begin, end] = stepper.reduction().print(printing, true);
    if (text.size() > longestProgram)
        throw Failure("the program is over a megabyte long at this step");

    const Stop& stop = stepper.stop();
    Json answer{{"step", stop.steps}, {"program", text}};
    if (stepper.failed())
        answer["failure"] = stepper.failed()->failure->message;
    if (stop.hasStepsLeft())
        answer["next"]["rule"] = stop.nextRule;
    if (stop.hasStepsLeft() && end > begin)
        answer["next"]["redex"] = Offsets(text)({begin, end});
    addOutline(answer, text, settings);
    return answer;
}

} // namespace lazuli::jobs::api
