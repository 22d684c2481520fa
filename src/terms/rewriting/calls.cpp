// Application, and the choice of a clause.
#include "core/forms.h"
#include "terms/rewriting/rewriter.h"

#include <algorithm>

namespace lazuli::terms::rewriting {

using core::Step;
using core::Strategy;
using Kind = Term::Kind;

Rewriter::Function Rewriter::functionOf(Term* value) {
    Function function{value};
    for (; function.head->kind == Kind::Apply; function.head = follow((*function.head)[0]))
        function.held.push_back((*function.head)[1]);
    std::ranges::reverse(function.held);
    Kind kind = function.head->kind;
    return kind == Kind::Lambda || kind == Kind::Equations || kind == Kind::Operator ? function : Function();
}

Rewriter::Successor Rewriter::call(Term* term) {
    Nodes spine;
    for (; term->kind == Kind::Apply; term = (*term)[0])
        spine.push_back((*term)[1]);
    spine.push_back(term);
    std::ranges::reverse(spine);
    std::optional<Result> aborted = evaluateArguments(spine);
    std::span<Term* const> arguments = std::span(spine).subspan(1);
    if (aborted)
        return aborted->holdingUp(terms_.apply(spine.front(), arguments));
    return apply(evaluate(spine.front()), arguments);
}

Rewriter::Successor Rewriter::apply(Result callee, std::span<Term* const> arguments) {
    while (true) {
        Function function = callee.status == Status::Value ? functionOf(callee.term) : Function();
        Successor successor;
        size_t used = 1;
        if (!function.head) {
            successor = callee.holdingUp(terms_.apply(callee.term, arguments.first(1)));
        } else if (function.head->kind == Kind::Lambda && rules_.count != core::Count::Calls) {
            successor = beta(callee.term, arguments.front());
        } else if (used = arityOf(*function.head->source) - function.held.size(); used > arguments.size()) {
            for (Term* argument : arguments)
                callee = remember({terms_.apply(callee.term, {{argument}})});
            return callee;
        } else {
            function.held.insert(function.held.end(), arguments.begin(), arguments.begin() + used);
            successor = callSaturated(function.head, std::move(function.held));
        }
        arguments = arguments.subspan(used);
        if (arguments.empty())
            return successor;
        callee = finish(successor);
    }
}

bool Rewriter::isWatchedCall(const core::Expr& function) {
    if (rules_.watched.empty() || nameOf(function) != rules_.watched || halted() ||
        outcome_.steps < limits_.watchFrom || ++watchedCalls_ != limits_.watchedCall)
        return false;
    refusal_ = Outcome::Ending::Watched;
    return true;
}

// The call of a skipped function is taken to its end, once its first step has been.
template <typename Work>
Rewriter::Successor Rewriter::inCall(const core::Expr& function, int64_t began, const Work& work) {
    if (rules_.skipped.empty() || nameOf(function) != rules_.skipped || skipBegan_)
        return work();
    skipBegan_ = began;
    Result result = finish(work());
    skipBegan_.reset();
    return result;
}

// (\x.e) a  →  e[x := a]
Rewriter::Successor Rewriter::beta(Term* lambda, Term* argument) {
    if (isWatchedCall(*lambda->source) || !spend())
        return refuse(terms_.apply(lambda, {{argument}}), {Step::Kind::Beta, lambda->source, lambda->index});
    return bindAll(lambda, {{argument}});
}

Rewriter::Successor Rewriter::bindAll(Term* lambda, std::span<Term* const> arguments) {
    Substitution substitution;
    Term* body = lambda;
    for (Term* argument : arguments) {
        if (rules_.strategy != Strategy::Name)
            receive(*(*body)[0]->variable, argument);
        substitution.emplace_back((*body)[0]->variable, follow(argument));
        body = (*body)[1];
    }
    body = substitute(body, substitution);
    if (lambda->index + arguments.size() < arityOf(*lambda->source))
        return body;
    return inCall(*lambda->source, int64_t(outcome_.steps) - 1, [&] { return Successor(body); });
}

Rewriter::Successor Rewriter::callSaturated(Term* function, Nodes arguments) {
    const core::Expr& source = *function->source;
    if (function->kind == Kind::Operator) {
        const auto& lambda = source.to<core::Lambda>();
        return terms_.instantiate(*lambda.body, [&](const core::Variable* parameter) {
            return link(arguments[std::ranges::find(lambda.parameters, parameter) - lambda.parameters.begin()]);
        });
    }
    if (isWatchedCall(source) || (function->kind == Kind::Lambda && !spend()))
        return refuse(terms_.apply(function, arguments), {Step::Kind::Call, &source});
    if (function->kind == Kind::Lambda)
        return bindAll(function, arguments);
    return inCall(source, int64_t(outcome_.steps), [&] { return choose(function, arguments); });
}

std::optional<Result> Rewriter::enter(Term* value, std::span<Term* const> variables, bool again) {
    auto [function, arguments] = functionOf(value);
    size_t held = function->index + arguments.size();
    arguments.insert(arguments.end(), variables.begin(), variables.end());
    if (function->kind == Kind::Lambda) {
        std::optional<Step> step = stepToEnter(function->source->to<core::Lambda>(), held, again, rules_.count);
        if (!step || spend())
            return finish(bindAll(function, arguments));
        refuse(value, *step);
        return std::nullopt;
    }
    uint64_t before = outcome_.steps;
    bool isFree = nextStepIsFree_ = !again && isPlainLambda(*function->source, held, rules_.count);
    Result result = finish(inCall(*function->source, int64_t(before), [&] { return choose(function, arguments); }));
    if (isFree || result.term != outcome_.redex || result.term->kind != Kind::Apply || outcome_.steps != before)
        return result;
    outcome_.redex = value;
    return std::nullopt;
}

Rewriter::Successor Rewriter::match(Term* term) {
    Nodes subject{(*term)[0]};
    if (std::optional<Result> aborted = evaluateArguments(subject))
        return aborted->holdingUp(with(*term, subject));
    return choose(term, subject);
}

// `term` is Equations or a Match, and ends in its clauses.
Rewriter::Successor Rewriter::choose(Term* term, Nodes subjects) {
    const core::Expr& source = *term->source;
    const std::vector<core::Clause>& clauses = clausesOf(source);
    std::span<Term*> parts = term->parts().last(2 * clauses.size());
    bool costs = term->kind == Kind::Equations || rules_.countsAll();
    auto remaining = [&](uint32_t first) {
        if (first == 0 && term->kind == Kind::Equations)
            return terms_.apply(term, subjects);
        Term* rest = terms_.make(Kind::Match, subjects.size() + parts.size() - 2 * size_t(first), &source, first);
        auto next =
            std::ranges::transform(subjects, rest->parts().begin(), [&](Term* subject) { return link(subject); }).out;
        std::ranges::transform(parts.subspan(2 * size_t(first)), next, [&](Term* text) { return copyText(text); });
        return rest;
    };

    uint32_t first = 0; // the clauses up to a guard that was false are gone for good
    for (uint32_t i = 0; i < clauses.size(); ++i) {
        Substitution bindings;
        std::optional<Result> fits = Result{};
        for (size_t j = 0; j < subjects.size() && fits && fits->status == Status::Value; ++j)
            fits = fit(*clauses[i].patterns[j], subjects[j], bindings);
        if (!fits)
            continue;
        if (fits->status != Status::Value)
            return fits->holdingUp(remaining(first));

        Step step{Step::Kind::Clause, &source, i};
        Term* guard = parts[2 * size_t(i)];
        if (!guard && costs && !spend())
            return refuse(remaining(first), step);
        for (size_t j = 0; j < bindings.size() && rules_.strategy != Strategy::Name; ++j)
            receive(*bindings[j].first, bindings[j].second);
        Term* body = substitute(parts[2 * size_t(i) + 1], bindings);
        if (!guard)
            return body;

        Result test = evaluate(substitute(guard, bindings));
        first = i + 1;
        if (test.status == Status::Value && test.term->constructor->position == 0)
            continue;
        if (test.status == Status::Value && (!costs || spend()))
            return body;
        Term* waiting = terms_.make(Kind::If, {test.term, body, remaining(first)}, &source, i);
        return test.status == Status::Value ? refuse(waiting, step) : test.holdingUp(waiting);
    }
    if (costs && !spend())
        return refuse(remaining(first), {Step::Kind::Clause, &source, uint32_t(clauses.size())});
    return fail(remaining(first), {source.span, terms_.constant(core::String{Symbol(noMatchMessage(source))})});
}

std::optional<Result> Rewriter::fit(const core::Pattern& pattern, Term*& value, Substitution& bindings) {
    checkMemory();
    size_t own = bindings.size();
    if (pattern.variable)
        bindings.emplace_back(pattern.variable, follow(value));
    if (!pattern.tests())
        return Result{};
    Result result = evaluate(value);
    value = result.term;
    if (result.status != Status::Value)
        return result;
    if (!rules_.typed && (value->kind != Kind::Construct || value->constructor->type != pattern.constructor->type))
        return result.holdingUp(value);
    if (pattern.constant ? *value->constant != *pattern.constant
                         : value->constructor->position != pattern.constructor->position)
        return std::nullopt;

    std::optional<Result> fits = Result{};
    for (size_t i = 0; i < pattern.fields.size() && fits && fits->status == Status::Value; ++i) {
        Term* field = (*value)[i];
        fits = fit(*pattern.fields[i], field, bindings);
        value = withPart(value, i, field);
    }
    if (pattern.variable)
        bindings[own].second = value;
    return fits;
}

// By name, what has been learnt of a part is kept in a copy of the whole. Otherwise the part is a Link by now.
Term* Rewriter::withPart(Term* whole, size_t index, Term* part) {
    if (follow((*whole)[index]) == follow(part))
        return whole;
    Term* copy = terms_.copy(*whole);
    (*copy)[index] = part;
    return remember({copy}).term;
}

} // namespace lazuli::terms::rewriting
