#include "jobs/reduction.h"

#include "core/forms.h"
#include "core/passes/passes.h"
#include "core/traverse.h"
#include "jobs/engines/open_code.h"
#include "jobs/engines/rule_names.h"
#include "support/text.h"
#include "terms/focus.h"
#include "terms/rewrite.h"
#include "terms/shared_rules.h"

#include <fmt/format.h>

#include <charconv>

namespace lazuli::jobs {
namespace {

using terms::Limits;
using terms::Outcome;

// The interpreter takes this many in less time than LLVM takes to start.
constexpr uint64_t mostStepsInterpreted = 10'000'000;

Problem problemOf(const Outcome& failed, const Sources& sources) {
    Problem problem{failed.failure, failed.remedy, failed.failedItself};
    if (failed.failedAt.known()) {
        problem.span = failed.failedAt;
        Position place = sources.position(sources.written(failed.failedAt).begin);
        std::tie(problem.file, problem.line, problem.column) = std::tie(place.file->path, place.line, place.column);
    }
    return problem;
}

} // namespace

struct Reduction::State {
    Program program;
    const Sources& sources;
    Settings settings;
    ReductionOptions options;
    core::Rules rules = settings.rules();
    std::optional<terms::Focus> focus;

    std::optional<OpenCode> code;
    std::optional<OpenCode> counting; // for the interpreter, which could not be left if the rules count nothing
    std::optional<reduce::Normalisation> onMachine;

    Outcome* outcome = nullptr;
    Outcome own; // of the reference machine
    std::optional<runtime::HeapStatistics> heap;
    double seconds = 0;

    bool isOpenCode() const {
        return settings.machine.engine != Engine::Reference &&
               !(settings.machine.design && settings.machine.canBeReadBack());
    }

    OpenCode& compiled(std::optional<OpenCode>& slot, const core::Rules& under) {
        bool onlyRuns = options.sizeOnly && !focus && rules.watched.empty() && rules.skipped.empty();
        if (!slot)
            slot.emplace(program, sources, settings, under, onlyRuns && mcode::open::isPure(program, false));
        return *slot;
    }

    // The tier on which a run starts.
    reduce::Normalisation& firstTier() {
        Engine tier = tierFor(settings, true);
        if (tier == Engine::Tiered && compiled(code, rules).tiers().hasNative())
            tier = Engine::Native;
        if (tier == Engine::Tiered && rules.count == Count::None)
            return compiled(counting, {rules.strategy, Count::All, rules.typed})
                .normalisation(Engine::Interpreter, false);
        return compiled(code, rules)
            .normalisation(tier == Engine::Native ? tier : Engine::Interpreter, options.resumable);
    }

    Outcome& runOnMachine(const Limits& limits) {
        auto begin = [this](const Limits& first) {
            return settings.machine.design->beginReduction(program, sources, rules, settings.level, first,
                                                           options.resumable);
        };
        if (!onMachine)
            onMachine.emplace(begin, options.resumable);
        Outcome& reached = onMachine->reduce(limits);
        heap = onMachine->statistics();
        return reached;
    }

    Outcome& run(Limits limits) {
        if (settings.machine.engine == Engine::Reference) {
            limits.maxHeap = settings.memory.withDefaults().maxHeap;
            own = {};
            return own = terms::rewrite(program, rules, limits);
        }
        if (!isOpenCode())
            return runOnMachine(limits);

        double began = runtime::now();
        reduce::Normalisation* normalisation = &firstTier();
        Tiers& tiers = code->tiers();
        bool mayLast = limits.steps > mostStepsInterpreted || !rules.skipped.empty(), outgrown = false;
        if (mayLast && tierFor(settings, true) == Engine::Tiered && !tiers.hasNative())
            limits.abandon = [&] { return outgrown = tiers.isOutgrown(began); };
        Outcome* reached = &normalisation->reduce(limits);
        if (outgrown) {
            limits.abandon = {};
            normalisation = &firstTier();
            reached = &normalisation->reduce(limits);
        }
        heap = normalisation->statistics();
        reached->steps = rules.count == Count::None ? 0 : reached->steps;
        return *reached;
    }
};

Reduction::Reduction(Program program, const Sources& sources, const Settings& settings, ReductionOptions options)
    : state_(new State{std::move(program), sources, settings, std::move(options)}) {
    State& state = *state_;
    state.rules.watched = state.options.watched;
    state.rules.skipped = state.options.skipped;
    core::prepareForSteps(state.program, state.rules);
    if (!state.options.focus.empty())
        state.focus.emplace(state.program, state.options.focus);
}

Reduction::~Reduction() = default;

void Reduction::prepare() {
    if (state_->isOpenCode())
        state_->firstTier();
}

Stop Reduction::run(const Goal& goal) {
    State& state = *state_;
    auto [maxHeap, maxStack, stress] = state.settings.memory;
    double began = runtime::now();
    Outcome& outcome = state.run({goal.steps, goal.watchedCall, goal.watchFrom, maxHeap, maxStack, stress, goal.goOn});
    state.seconds = runtime::now() - began;
    state.outcome = &outcome;
    if (state.focus && outcome.program)
        outcome.program = state.focus->surround(outcome.program, outcome.terms);

    Stop stop{outcome.ending, outcome.steps};
    if (outcome.ending == Ending::Failed)
        stop.failure = problemOf(outcome, state.sources);
    else if (outcome.isStop() && outcome.next.source)
        stop.nextRule = ruleName(outcome.next, state.settings.notation);
    stop.isOnlyCounted = outcome.size.has_value();
    return stop;
}

Printed Reduction::print(PrintOptions options, bool marksRedex) {
    Outcome& outcome = this->outcome();
    if (outcome.size)
        return {std::to_string(*outcome.size)};
    options.shares = outcome.isStop() && options.strategy != Strategy::Name;
    options.marked = marksRedex ? outcome.redex : nullptr;
    return terms::print(outcome.program, outcome.terms, state_->program, options);
}

Outcome& Reduction::outcome() {
    return *state_->outcome;
}

const Program& Reduction::program() const {
    return state_->program;
}

std::optional<runtime::HeapStatistics> Reduction::heapStatistics() const {
    return state_->heap;
}

double Reduction::seconds() const {
    return state_->seconds;
}

std::vector<std::pair<Symbol, Span>> Reduction::functions() const {
    std::vector<std::pair<Symbol, Span>> functions;
    for (std::vector<const core::Expr*> pending{state_->program.main}; !pending.empty();) {
        const core::Expr& expr = *pending.back();
        pending.pop_back();
        if (core::isFunction(expr) && !terms::nameOf(expr).empty())
            functions.emplace_back(terms::nameOf(expr), expr.span);
        core::forEachChild(expr, [&](const core::Expr* child) { pending.push_back(child); });
    }
    return functions;
}

void Reduction::requireFunctions() const {
    for (Symbol name : {state_->rules.watched, state_->rules.skipped}) {
        if (name.empty())
            continue;
        SpellingGuess guess(name.text());
        bool found = false;
        for (auto [defined, span] : functions()) {
            found |= defined == name;
            guess.offer(defined.text());
        }
        if (!found)
            throw Failure(fmt::format("the program uses no function named '{}'{}", name.text(),
                                      guess.best().empty() ? "" : fmt::format("; did you mean '{}'?", guess.best())));
    }
}

std::optional<Path> parsePath(std::string_view text) {
    Path path;
    for (const char *next = text.data(), *end = next + text.size();; ++next) {
        uint32_t part = 0;
        next = std::from_chars(next, end, part).ptr;
        if (part == 0 || (next != end && *next != '.'))
            return std::nullopt;
        path.push_back(part);
        if (next == end)
            return path;
    }
}

} // namespace lazuli::jobs
