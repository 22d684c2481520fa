#include "driver/reduction.h"

#include "core/passes/passes.h"
#include "driver/low_stages.h"
#include "driver/tiers.h"
#include "machines/machine.h"
#include "runtime/memory/heap.h"
#include "runtime/memory/pages.h"
#include "support/failure.h"
#include "terms/focus.h"
#include "terms/rewrite.h"

#include <fmt/core.h>

namespace lazuli::driver {
namespace {

// How long the interpreter has to itself. Starting LLVM takes many times as long.
constexpr double secondsBeforeCompiling = 0.004;

} // namespace

struct Reduction::State {
    core::Program program;
    const Sources& sources;
    ReductionOptions options;
    std::optional<terms::Focus> focus;
    std::optional<Tiers> tiers;
    std::optional<Tiers> counting; // for the interpreter, which could not be left if the rules count nothing
    double interpretedSeconds = 0;
    double lastSeconds = 0;

    Tiers& compiled(std::optional<Tiers>& slot, const core::Rules& rules, bool bare) const {
        if (!slot)
            slot.emplace(mcode::open::lower(program, sources, rules, bare), options.level, options.verify);
        return *slot;
    }

    Tiers& compiled() {
        bool onlyRuns = options.sizeOnly && !focus && options.rules.watched.empty() && options.rules.skipped.empty();
        return compiled(tiers, options.rules, !tiers && onlyRuns && mcode::open::isPure(program, false));
    }

    terms::Outcome run(const terms::Limits& limits) {
        if (options.engine == Engine::Reference) {
            terms::Limits resolved = limits;
            resolved.maxHeap = limits.maxHeap ? limits.maxHeap : runtime::availableMemory() / 2;
            return terms::rewrite(program, options.rules, resolved);
        }
        if (options.design)
            return options.design->reduce(program, sources, options.rules, options.level, limits);
        Tiers& code = compiled();
        if (options.engine == Engine::Interpreter)
            return reduce::normalise(code.code(), code.interpreted(), limits, options.stress);
        if (options.engine == Engine::Tiered && !code.hasNative())
            if (std::optional<terms::Outcome> outcome = interpretUntilCompiled(code, limits))
                return std::move(*outcome);
        return reduce::normalise(code.code(), code.native(), limits, options.stress);
    }

    std::optional<terms::Outcome> interpretUntilCompiled(Tiers& code, const terms::Limits& limits) {
        core::Rules rules = options.rules;
        bool counts = rules.count != core::Count::None;
        rules.count = core::Count::All;
        Tiers& first = counts ? code : compiled(counting, rules, code.code().bare);

        double began = runtime::now();
        bool abandoned = false;
        terms::Limits watching = limits;
        watching.abandon = [&] {
            abandoned = interpretedSeconds + runtime::now() - began > secondsBeforeCompiling && code.nativeIsReady();
            return abandoned;
        };
        terms::Outcome outcome = reduce::normalise(first.code(), first.interpreted(), watching, options.stress);
        interpretedSeconds += runtime::now() - began;
        outcome.steps = counts ? outcome.steps : 0;
        if (abandoned)
            return std::nullopt;
        return outcome;
    }
};

Reduction::Reduction(core::Program program, const Sources& sources, ReductionOptions options)
    : state_(new State{std::move(program), sources, std::move(options)}) {
    core::prepareForSteps(state_->program, state_->options.rules);
    if (!state_->options.focus.empty())
        state_->focus.emplace(state_->program, state_->options.focus);
}

Reduction::~Reduction() = default;

terms::Outcome Reduction::run(const terms::Limits& limits) {
    double began = runtime::now();
    terms::Outcome outcome = state_->run(limits);
    state_->lastSeconds = runtime::now() - began;
    if (state_->focus && outcome.program)
        outcome.program = state_->focus->surround(outcome.program, outcome.terms);
    return outcome;
}

const core::Program& Reduction::program() const {
    return state_->program;
}

std::string Reduction::statistics() const {
    if (state_->options.engine == Engine::Reference)
        return fmt::format("time: {:.3f}\n", state_->lastSeconds);
    return runtime::StatisticsText(state_->lastSeconds).text;
}

// Input and output cannot be done again, so the tier is chosen first.
int Reduction::runWithIo(Io io, std::string_view before, const runtime::Options& options) {
    if (state_->options.engine == Engine::Reference)
        throw Failure("the reference machine has no input or output; 'reduce' shows what it makes of a term");
    Tiers& tiers = state_->compiled(state_->tiers, state_->options.rules, mcode::open::isPure(state_->program, true));
    const runtime::Program& program =
        state_->options.engine == Engine::Interpreter ? tiers.interpreted() : tiers.native();
    return reduce::runAsFilter(tiers.code(), program, io == Io::Bytes, before, options);
}

LinkedText Reduction::printStage(std::string_view stage) {
    return printLowStage(state_->compiled().code().module, stage, state_->options.level, state_->options.verify);
}

} // namespace lazuli::driver
