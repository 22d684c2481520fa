// A stopped heap cannot go on, so each answer comes from a run of its own.
#include "driver/stepping.h"

#include "server/jobs/outline.h"
#include "support/failure.h"

#include <algorithm>

namespace lazuli::server {
namespace {

using Ending = terms::Outcome::Ending;

constexpr size_t longestProgram = 1 << 20, longestOutlined = 20'000;

std::vector<uint32_t> focusOf(Job& job, const core::Rules& rules) {
    if (!job.has("focus"))
        return {};
    Outline outline(job.source, rules);
    auto found = std::ranges::find(outline.subterms.rbegin(), outline.subterms.rend(), job.range("focus"),
                                   &Outline::Subterm::range);
    if (found == outline.subterms.rend())
        throw Failure("the focus is no subterm of the program");
    return found->path;
}

// Calls are counted from the start, so the first that comes after a step has to be searched for.
uint64_t firstCallAfter(driver::Reduction& reduction, terms::Limits limits) {
    uint64_t step = limits.steps++;
    auto comesAfter = [&](uint64_t call) {
        limits.watchedCall = call;
        terms::Outcome outcome = reduction.run(limits);
        return outcome.ending != Ending::Watched || outcome.steps > step;
    };
    uint64_t before = 0, after = 1;
    while (!comesAfter(after))
        before = std::exchange(after, 2 * after);
    while (after - before > 1) {
        uint64_t middle = before + (after - before) / 2;
        (comesAfter(middle) ? after : before) = middle;
    }
    return after;
}

void addOutline(Json& answer, const std::string& text, Notation notation, const core::Rules& rules) {
    Source printed(text, notation);
    answer.update(
        {{"main", printed.offsets({0, text.size()})}, {"sharing", Json::array()}, {"subterms", Json::array()}});
    if (text.size() > longestOutlined || !printed.check())
        return;
    Outline outline(printed, rules);
    for (const Outline::Subterm& subterm : outline.subterms)
        if (Json range = printed.offsets(subterm.range);
            answer["subterms"].empty() || answer["subterms"].back() != range)
            answer["subterms"].push_back(std::move(range));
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

Json step(Job& job) {
    core::Rules rules = driver::defaultRules(job.notation);
    rules.strategy = *job.optionsFor({}).strategy;
    terms::Limits limits{.steps = job.number("step", 0), .maxHeap = job.caps.heap, .maxStack = job.caps.heap / 2};
    driver::ReductionOptions options{
        .rules = rules,
        .engine = limits.steps <= driver::mostStepsInterpreted ? driver::Engine::Interpreter : driver::Engine::Tiered,
        .focus = focusOf(job, rules)};
    options.rules.watched = Symbol(job.text("until"));
    driver::Reduction reduction(job.source.program(), job.source.sources(), options);
    if (!options.rules.watched.empty()) {
        driver::requireFunction(reduction, options.rules.watched);
        limits.watchedCall = firstCallAfter(reduction, limits);
        limits.steps = terms::unlimited;
    }

    Json answer;
    terms::Outcome outcome = reduction.run(limits);
    while (outcome.ending == Ending::Failed) {
        if (limits.steps == 0 || !(outcome.failedAt.known() || outcome.failedItself))
            throw Failure(failureForPage(outcome.failure));
        answer["failure"] = outcome.failure;
        limits.steps = std::min(limits.steps, std::max<uint64_t>(outcome.steps, 1)) - 1;
        outcome = reduction.run(limits);
    }

    auto [text, begin, end] = driver::printOutcome(outcome, reduction,
                                                   {.notation = job.notation,
                                                    .strategy = rules.strategy,
                                                    .width = job.number("width", 80),
                                                    .maxBytes = job.caps.heap,
                                                    .marked = outcome.redex});
    if (text.size() > longestProgram)
        throw Failure("the program is over a megabyte long at this step; 'lazuli reduce --steps' can print it");
    answer.update({{"step", outcome.steps}, {"program", text}});
    if (outcome.isStop())
        answer["next"]["rule"] = outcome.next.source ? driver::ruleName(outcome.next, job.notation) : "";
    if (outcome.isStop() && end > begin)
        answer["next"]["redex"] = Offsets(text)({begin, end});
    addOutline(answer, text, job.notation, rules);
    return answer;
}

} // namespace lazuli::server
