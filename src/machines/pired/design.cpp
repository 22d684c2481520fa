#include "machines/pired/design.h"

#include "core/forms.h"
#include "core/passes/passes.h"
#include "core/traverse.h"
#include "machines/pired/eta.h"
#include "machines/pired/text.h"
#include "reduce/run.h"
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
        count(countingCalls(state_.typed)).impose({.steps = *monitor.reductions}, false);
        extender_->run(mutator);
        return {&source_, &counter_->outcome};
    }

    // Makes a counter, which has no limits yet.
    Counter& count(const core::Rules& rules) {
        if (!closed_.irreversible.empty())
            throw Failure(fmt::format("the machine 'asm' can run a program that uses {}, but cannot stop it and read "
                                      "it back",
                                      closed_.irreversible),
                          Remedy::OtherEngine);
        state_.counter = &counter_.emplace(rules);
        extender_.emplace(state_, constants);
        return *counter_;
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
    friend class CountedRun;

    const core::Program& source_;
    ClosedProgram closed_;
    Code code_;
    State state_;
    std::optional<Counter> counter_;
    std::optional<Extender> extender_;
};

class CountedRun : public reduce::Run {
public:
    CountedRun(const core::Program& program, const Sources& sources, const core::Rules& rules, int level,
               const terms::Limits& limits, bool resumable)
        : Run(limits, resumable), machine_(program, sources, rules.typed, level), counter_(machine_.count(rules)) {}

private:
    void work(runtime::Mutator& mutator) override { machine_.extender_->run(mutator); }

    bool proceed(const terms::Limits& limits, bool pauses) override {
        machine_.state_.activate();
        counter_.impose(limits, pauses);
        return advance();
    }

    reduce::Position position() const override { return counter_.position(); }
    terms::Outcome& outcome() override { return counter_.outcome; }

    void keepIn(reduce::Checkpoint& checkpoint) override {
        machine_.state_.keepIn(*checkpoint.memory);
        counter_.keepIn(*checkpoint.memory);
        checkpoint.restoreObjects = [this, extender = *machine_.extender_] {
            machine_.extender_.emplace(extender);
            counter_.fault.reset();
        };
    }

    StackMachine machine_;
    Counter& counter_;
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

std::unique_ptr<reduce::Run> beginReduction(const core::Program& program, const Sources& sources,
                                            const core::Rules& rules, int level, const terms::Limits& limits,
                                            bool resumable) {
    if (!rules.skipped.empty())
        throw Failure("the machine 'asm' counts every call, so it takes no --skip");
    return std::make_unique<CountedRun>(program, sources, rules, level, limits, resumable);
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
        beginReduction};
    return design;
}

} // namespace lazuli::machines::pired
