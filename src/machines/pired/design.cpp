#include "machines/pired/design.h"

#include "core/forms.h"
#include "core/passes/passes.h"
#include "core/traverse.h"
#include "machines/pired/eta.h"
#include "machines/pired/text.h"
#include "reduce/engine.h"
#include "support/failure.h"

#include <fmt/core.h>

namespace lazuli::machines::pired {
namespace {

core::Rules countingCalls(bool typed) {
    return {core::Strategy::Value, core::Count::Calls, typed};
}

class StackMachine : public Machine {
public:
    // The program has been prepared for steps, and has to outlive this.
    StackMachine(const core::Program& program, const Sources& sources, bool typed, int level)
        : Machine(sources), source_(program), state_{*this, closed_, code_, typed} {
        close(program, typed, constants, closed_);
        compile(closed_, level >= 2, code_);
    }

    std::string print(std::string_view stage) const override {
        return stage == "closed" ? closedText(state_) : codeText(state_);
    }

    Value start(runtime::Mutator& mutator, Monitor* monitor) override {
        state_.monitor = monitor;
        state_.counter = nullptr;
        state_.begin(mutator);
        return mutator.evaluate(Processor(state_, mutator).runMain());
    }

    Reduced startCounted(runtime::Mutator& mutator, Monitor& monitor) override {
        state_.monitor = &monitor;
        setCounter(countingCalls(state_.typed), {.steps = *monitor.reductions});
        extender_->run(mutator);
        return {&source_, &counter_->outcome};
    }

    terms::Outcome reduce(const core::Rules& rules, const terms::Limits& limits, runtime::HeapStatistics& heap) {
        setCounter(rules, limits);
        runtime::EmptyHost host;
        runtime::Runtime runtime(host, {reduce::memoryFor(limits)});
        reduce::start(runtime, [&](runtime::Mutator& mutator) { extender_->run(mutator); });
        heap = runtime.report().heap;
        if (runtime.report().fault)
            reduce::takeFault(counter_->outcome, *runtime.report().fault);
        return std::move(counter_->outcome);
    }

    Row view() const override { return rowOf(state_); }
    std::optional<size_t> line() const override { return lineOf(state_); }
    std::optional<Node> describe(Value value) const override { return nodeFor(value); }

    const core::Variable* parameterOf(Value function) const override {
        const core::Expr* source = Closure::is(function) ? Closure(function).descriptor().source : nullptr;
        const auto* lambda = source ? source->as<core::Lambda>() : nullptr;
        return lambda ? lambda->parameters[Closure(function).held().size()] : nullptr;
    }

    std::unique_ptr<core::Program> owned;

private:
    void setCounter(const core::Rules& rules, const terms::Limits& limits) {
        if (!closed_.irreversible.empty())
            throw Failure(fmt::format("the machine 'asm' can run a program that uses {}, but cannot stop it and read "
                                      "it back",
                                      closed_.irreversible),
                          Remedy::OtherEngine);
        state_.counter = &counter_.emplace(rules, limits);
        extender_.emplace(state_, constants);
    }

    const core::Program& source_;
    ClosedProgram closed_;
    Code code_;
    State state_;
    std::optional<Counter> counter_;
    std::optional<Extender> extender_;
};

// `prepareForSteps` bounds the arity of equations, so longer ones become λs round a `case` of a tuple.
void unfoldLongEquations(core::Program& program, core::Expr*& expr) {
    core::forEachChild(*expr, [&](core::Expr*& child) { unfoldLongEquations(program, child); });
    if (auto* lambda = expr->as<core::Lambda>(); lambda && lambda->parameters.size() > core::maxParameters)
        lambda->name = {};
    auto* equations = expr->as<core::Equations>();
    if (!equations || equations->arity() <= core::maxParameters)
        return;
    const core::Constructor* tuple = &core::tupleConstructor(equations->arity());
    std::vector<core::Variable*> parameters(equations->arity());
    std::ranges::generate(parameters, [&] { return program.temporary("x"); });
    for (core::Clause& clause : equations->clauses)
        clause.patterns = {program.pattern({clause.span, nullptr, tuple, clause.patterns})};
    auto* subject = program.make<core::Construct>(expr->span, tuple, core::namesOf(program, parameters));
    auto* body = program.make<core::Match>(expr->span, subject, equations->clauses);
    expr = program.make<core::Lambda>(expr->span, parameters, body);
}

std::unique_ptr<Machine> compileProgram(core::Program program, const Sources& sources, const Settings& settings) {
    auto owned = std::make_unique<core::Program>(std::move(program));
    core::forEachRoot(*owned, [&](core::Expr*& root) { unfoldLongEquations(*owned, root); });
    core::prepareForSteps(*owned, countingCalls(settings.typed));
    auto machine = std::make_unique<StackMachine>(*owned, sources, settings.typed, settings.level);
    machine->owned = std::move(owned);
    return machine;
}

terms::Outcome reduceProgram(const core::Program& program, const Sources& sources, const core::Rules& rules, int level,
                             const terms::Limits& limits, runtime::HeapStatistics& heap) {
    if (!rules.skipped.empty())
        throw Failure("the machine 'asm' counts every call, so it takes no --skip");
    return StackMachine(program, sources, rules.typed, level).reduce(rules, limits, heap);
}

} // namespace

const Design& design() {
    static const Design design{
        "asm",
        "the abstract stack machine of π-RED⁺",
        "Gärtner and Kluge, \"π-RED⁺: An interactive compiling graph reduction system for an applied λ-calculus\"",
        {core::Strategy::Value},
        {"closed", "code"},
        instructionHelp(),
        compileProgram,
        reduceProgram};
    return design;
}

} // namespace lazuli::machines::pired
