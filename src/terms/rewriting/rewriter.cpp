#include "terms/rewriting/rewriter.h"

#include "core/forms.h"
#include "support/size.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <utility>

namespace lazuli::terms::rewriting {

using core::Step;
using core::Strategy;
using Kind = Term::Kind;
using Ending = Outcome::Ending;

namespace {

constexpr size_t deepestStack = 768 * megabyte; // of the gigabyte that `onDeepStack` gives
constexpr uint64_t stepsBetweenPolls = 1024;

// Whether it is a value, or a variable, as it stands.
bool isBuilt(const Term& term) {
    if (term.kind == Kind::Construct)
        return std::ranges::count(term.constructor->strict, true) == 0;
    return term.size == 0 || term.kind == Kind::Lambda || term.kind == Kind::Equations || term.kind == Kind::Array;
}

} // namespace

Rewriter::Rewriter(const core::Rules& rules, const Limits& limits, Outcome& outcome)
    : rules_(rules), limits_(limits), outcome_(outcome), terms_(outcome.terms),
      stackBase_(static_cast<const char*>(__builtin_frame_address(0))) {
    limits_.maxStack = std::min(limits.maxStack ? limits.maxStack : deepestStack, deepestStack);
}

void Rewriter::checkMemory(size_t wanted) const {
    if (stackBase_ - static_cast<const char*>(__builtin_frame_address(0)) > ptrdiff_t(limits_.maxStack))
        throw Exhausted{ExhaustionText(Remedy::MoreStack, limits_.maxStack).text, Remedy::MoreStack};
    if (terms_.bytes() + marks_.capacity() * sizeof(Mark) + internedBytes_ + wanted > limits_.maxHeap)
        throw Exhausted{fmt::format("heap exhausted: the reference machine frees nothing, and has met the limit of {}",
                                    SizeText(limits_.maxHeap).text),
                        Remedy::MoreHeap};
}

Rewriter::Mark& Rewriter::markOf(const Term* term) {
    if (term->id >= marks_.size())
        marks_.resize(terms_.count());
    return marks_[term->id];
}

Result Rewriter::known(Term* term) const {
    Mark mark = term->id < marks_.size() ? marks_[term->id] : Mark();
    return {term, mark.status, mark.fault};
}

Result Rewriter::remember(const Result& result) {
    if (Mark& mark = markOf(result.term); !mark.busy)
        mark = {false, true, result.status, result.fault};
    return result;
}

Result Rewriter::evaluate(Term* term) {
    checkMemory();
    term = follow(term);
    if (markOf(term).done)
        return known(term);
    if (term->kind == Kind::Link || markOf(term).busy) {
        Term* message = terms_.constant(core::String{Symbol("infinite loop: this value depends on itself")});
        return fail(term, {term->binder ? term->binder->span : Span(), message, false, false});
    }
    // Each successor takes the place of the last, so a loop needs no stack.
    for (Term* node = term;;) {
        if (rules_.strategy == Strategy::Name && !isBuilt(*node))
            node = copyText(node);
        markOf(node).busy = rules_.strategy != Strategy::Name;
        Successor successor = rewrite(node);
        markOf(node).busy = false;
        const Result* result = std::get_if<Result>(&successor);
        if (result && result->term == node)
            return remember(*result);
        Term* next = result ? remember(*result).term : std::get<Term*>(successor);
        replace(node, next);
        node = follow(next);
        if (node->kind != Kind::Link)
            replace(term, node);
        if (result)
            return *result;
        if (node->kind == Kind::Link || markOf(node).busy || markOf(node).done)
            return evaluate(node);
        checkMemory();
    }
}

Result Rewriter::finish(Successor successor) {
    return std::holds_alternative<Result>(successor) ? remember(std::get<Result>(successor))
                                                     : evaluate(std::get<Term*>(successor));
}

void Rewriter::replace(Term* node, Term* successor) {
    if (rules_.strategy == Strategy::Name || node->size == 0)
        return;
    node->kind = Kind::Link;
    node->size = 1;
    (*node)[0] = successor;
    inheritBinder(*follow(successor), *node);
}

Rewriter::Successor Rewriter::rewrite(Term* term) {
    switch (term->kind) {
    case Kind::Variable: return Result{term, Status::Stuck};
    case Kind::Construct: return construct(term);
    case Kind::Primitive: return primitive(term);
    case Kind::Apply: return call(term);
    case Kind::If: return branch(term);
    case Kind::Match: return match(term);
    case Kind::Let: return let(term);
    case Kind::Part: {
        Result matcher = evaluate((*term)[0]);
        if (matcher.status == Status::Value)
            return (*matcher.term)[term->index];
        return matcher.holdingUp(with(*term, {{matcher.term}}));
    }
    default: return Result{term};
    }
}

Term* Rewriter::substitute(Term* term, const Substitution& substitution) {
    checkMemory();
    if (term && term->kind == Kind::Variable)
        for (auto [variable, value] : substitution)
            if (variable == term->variable)
                return link(value);
    if (!term || term->kind == Kind::Link || term->size == 0)
        return term;
    Term* copy = terms_.copy(*term);
    for (Term*& part : copy->parts())
        part = substitute(part, substitution);
    return copy;
}

Term* Rewriter::with(const Term& term, std::span<Term* const> leadingParts) {
    Term* copy = terms_.copy(term);
    std::ranges::copy(leadingParts, copy->parts().begin());
    return copy;
}

void Rewriter::receive(const core::Variable& binder, Term* node) {
    node = follow(node);
    if (!binder.generated && node->size > 0 && !node->binder) {
        node->binder = &binder;
        node->time = tick();
    }
}

bool Rewriter::spend() {
    if (std::exchange(nextStepIsFree_, false) || rules_.count == core::Count::None)
        return true;
    bool skipping = skipBegan_ && int64_t(outcome_.steps) > *skipBegan_;
    if (halted() || (outcome_.steps >= limits_.steps && !skipping))
        return false;
    if (outcome_.steps % stepsBetweenPolls == stepsBetweenPolls - 1 && limits_.goOn && !limits_.goOn(outcome_.steps)) {
        refusal_ = Ending::Interrupted;
        return false;
    }
    ++outcome_.steps;
    return true;
}

Result Rewriter::refuse(Term* redex, Step step) {
    if (!halted()) {
        outcome_.ending = refusal_;
        outcome_.redex = redex;
        outcome_.next = step;
    }
    return {redex, Status::Suspended};
}

Result Rewriter::fail(Term* term, Fault fault) {
    return {term, Status::Failed, faults_.make<Fault>(fault)};
}

std::string Rewriter::messageOf(const Fault& fault) {
    uint64_t steps = outcome_.steps;
    limits_.steps = steps + messageSteps;
    rules_.watched = rules_.skipped = {};
    std::string text;
    for (Term* rest = fault.message;;) {
        Result cell = evaluate(rest);
        if (cell.status == Status::Value && cell.term->size == 0)
            break;
        Result letter = cell.status == Status::Value ? evaluate((*cell.term)[0]) : cell;
        if (letter.status != Status::Value || text.size() == longestMessage) {
            text += "...";
            break;
        }
        text += char(std::get<core::Char>(*letter.term->constant).code);
        rest = (*cell.term)[1];
    }
    outcome_.steps = steps;
    return text;
}

// By value, from right to left, and gives the first that is aborted. After a refused step the others are still taken
// as far as they go for free, as in π-RED⁺. A variable's value has been evaluated already.
std::optional<Result> Rewriter::evaluateArguments(Nodes& arguments) {
    std::optional<Result> aborted;
    for (Term*& argument : std::views::reverse(arguments)) {
        if (rules_.strategy != Strategy::Value || (aborted && aborted->status == Status::Failed))
            break;
        if (argument->kind == Kind::Link)
            continue;
        Result result = evaluate(argument);
        argument = result.term;
        if (!aborted && isAborted(result.status))
            aborted = result;
    }
    return aborted;
}

Rewriter::Successor Rewriter::construct(Term* term) {
    Nodes fields(term->parts().begin(), term->parts().end());
    std::optional<Result> aborted = evaluateArguments(fields);
    for (size_t i = 0; i < fields.size() && !aborted; ++i) {
        if (!term->constructor->strict[i])
            continue;
        Result field = evaluate(fields[i]);
        fields[i] = field.term;
        if (isAborted(field.status))
            aborted = field;
    }
    if (aborted)
        return aborted->holdingUp(with(*term, fields));
    return Result{isBuilt(*term) ? term : with(*term, fields)};
}

Rewriter::Successor Rewriter::branch(Term* term) {
    Result condition = evaluate((*term)[0]);
    Term* waiting = with(*term, {{condition.term}});
    const Term& value = *condition.term;
    if (condition.status != Status::Value || value.kind != Kind::Construct ||
        value.constructor->type != &core::boolType())
        return condition.holdingUp(waiting);
    uint32_t truth = value.constructor->position;
    if (rules_.countsAll() && !spend())
        return refuse(waiting, {Step::Kind::Branch, term->source, truth});
    return (*term)[truth ? 1 : 2];
}

Rewriter::Successor Rewriter::let(Term* term) {
    const core::Group& source = term->source->to<core::Let>().group;
    if (!core::bindsOneVariable(source))
        return group(term);
    const core::Variable* variable = source.bindings.front().variable;
    Nodes value{(*term)[0]};
    if (std::optional<Result> aborted = variable->global ? std::nullopt : evaluateArguments(value))
        return aborted->holdingUp(with(*term, value));
    if (!rules_.typed && rules_.countsAll() && !spend())
        return refuse(with(*term, value), {Step::Kind::Let, term->source});
    receive(*variable, value.front());
    return substitute((*term)[1], {{variable, value.front()}});
}

Rewriter::Successor Rewriter::group(Term* term) {
    const std::vector<core::Binding>& bindings = term->source->to<core::Let>().group.bindings;
    Nodes nodes;
    Substitution substitution;
    for (const core::Binding& binding : bindings) {
        Term* node = nodes.emplace_back(link(nullptr));
        if (binding.variable)
            substitution.emplace_back(binding.variable, node);
        for (uint32_t i = 0; binding.pattern && i < binding.pattern->fields.size(); ++i) {
            Term* part = terms_.make(Kind::Part, {node}, nullptr, i);
            part->pattern = binding.pattern;
            substitution.emplace_back(binding.pattern->fields[i]->variable, part);
        }
    }
    for (size_t i = 0; i < bindings.size(); ++i)
        (*nodes[i])[0] = substitute((*term)[i], substitution);
    for (auto [variable, node] : substitution)
        receive(*variable, node);
    Term* body = substitute(term->parts().back(), substitution);

    Nodes awaited;
    for (size_t i = 0; i < bindings.size() && rules_.strategy == Strategy::Value; ++i)
        if (core::isAwaited(bindings[i]))
            awaited.push_back(nodes[i]);
    for (size_t i = 0; i < awaited.size(); ++i) {
        Result result = evaluate(awaited[i]);
        if (!isAborted(result.status))
            continue;
        for (size_t j = awaited.size(); j-- > i;)
            body = terms_.make(Kind::Await, {awaited[j], body});
        return result.holdingUp(body);
    }
    return body;
}

} // namespace lazuli::terms::rewriting
