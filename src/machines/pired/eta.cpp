#include "machines/pired/eta.h"

#include "terms/shared_rules.h"

#include <ranges>

namespace lazuli::machines::pired {

using runtime::Mutator;
using terms::Term;

void Extender::run(Mutator& mutator) {
    state_.begin(mutator);
    add(mutator, Processor(state_, mutator).runMain(), {&outcome_.program, false});
    while (!holes_.empty()) {
        Hole hole = holes_.back();
        holes_.pop_back();
        Value value = mutator.pop();
        if (!counter_.isHeldUp())
            value = mutator.evaluate(value);
        if (std::optional<Counter::Fault> fault = std::exchange(counter_.fault, {}); fault && !hole.underLambda) {
            outcome_ = {.ending = terms::Outcome::Ending::Failed,
                        .steps = outcome_.steps,
                        .terms = std::move(outcome_.terms),
                        .failure = fault->message,
                        .failedAt = fault->span,
                        .failedItself = fault->itself};
            return;
        }
        if (outcome_.isStop() || core::isAborted(statusOf(value)))
            *hole.place = decompiler_.later(value);
        else
            normalise(mutator, value, hole);
        decompiler_.keepValues();
    }
    decompiler_.finish();
}

void Extender::add(Mutator& mutator, Value value, Hole hole) {
    mutator.root(value);
    holes_.push_back(hole);
}

void Extender::normalise(Mutator& mutator, Value value, Hole hole) {
    if (Closure closure(value); Closure::is(value) && closure.status() == Status::Value && closure.descriptor().body) {
        missing_ = terms::missingParameters(*closure.descriptor().source, closure.held().size());
        if (!missing_.empty())
            return extend(mutator, closure, missing_, hole);
    }
    operands_.clear();
    *hole.place = decompiler_.outermost(value, operands_);
    for (auto [operand, link] : std::views::reverse(operands_))
        add(mutator, operand, {&(*link)[0], hole.underLambda});
}

// (p_f a1 ... ak)  ⇒  λx(k+1) ... xn.(p_f a1 ... ak x(k+1) ... xn)
void Extender::extend(Mutator& mutator, Closure partial, const std::vector<core::Pattern>& missing, Hole hole) {
    checkSize(outcome_.terms);
    bool isFree = terms::isPlainLambda(*partial.descriptor().source, partial.held().size(), core::Count::Calls);
    Value& function = mutator.root(partial.value());
    uint64_t level = ++state_.clock, steps = outcome_.steps;
    Term** body = hole.place;
    for (const core::Pattern& model : missing) {
        auto [lambda, argument] = outcome_.terms.enter(model, level);
        *std::exchange(body, &(*lambda)[1]) = lambda;
        pushArgument(mutator, *argument);
    }
    std::reverse(&function + 1, mutator.roots);
    mutator.root(function);
    counter_.extend(isFree);
    Value result = Processor(state_, mutator).runApplication(missing.size());

    // If the call itself was refused, the function stays as it is.
    bool refused = !isFree && outcome_.isStop() && outcome_.steps == steps && result == state_.redex() &&
                   Closure(result).descriptor().source == Closure(function).descriptor().source &&
                   Closure(result).descriptor().kind != Descriptor::Kind::Guard;
    Value kept = mutator.pop();
    if (refused)
        *hole.place = decompiler_.later(state_.redex() = kept);
    else
        add(mutator, result, {body, true});
}

// A fresh variable, or for a λ with a pattern, a constructor of such.
void Extender::pushArgument(Mutator& mutator, const Term& pattern) {
    if (pattern.kind == Term::Kind::Variable) {
        mutator.root(makeVariable(mutator, *pattern.variable));
        return;
    }
    const Shape& shape = constants_.shapeOf(*pattern.constructor);
    for (const Term* field : std::views::reverse(pattern.parts()))
        pushArgument(mutator, *field);
    mutator.reserve(1 + pattern.size);
    Value made = pattern.size ? allocate(mutator.heap, shape.tag, shape.header, 1 + pattern.size) : shape.constant;
    for (size_t i = 0; i < pattern.size; ++i)
        made.field(i) = mutator.pop();
    mutator.root(made);
}

} // namespace lazuli::machines::pired
