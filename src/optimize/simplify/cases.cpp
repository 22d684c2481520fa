// A Case meets its subject.
#include "optimize/analysis/cost.h"
#include "optimize/simplify/simplifier.h"

#include <algorithm>
#include <set>
#include <utility>

namespace lazuli::optimize {

using namespace core;

namespace {

// Whether an alternative gives back just what it matched.
bool isIdentity(const Alternative& alternative, const Variable* value) {
    const auto* rebuilt = alternative.body->as<Construct>();
    if (!rebuilt)
        return variableOf(*alternative.body) == value;
    return rebuilt->constructor == alternative.constructor &&
           std::ranges::equal(rebuilt->fields, alternative.fields, {},
                              [](const Expr* field) { return variableOf(*field); });
}

bool cannotFail(const Expr& subject) {
    const auto* primitive = subject.as<Primitive>();
    return primitive && (isCheap(*primitive) || info(primitive->op).effect == Effect::Total);
}

} // namespace

Expr* Simplifier::examine(Expr* subject, const Context& context) {
    Case& match = context.shared ? asInput(*context.match)->to<Case>() : *context.match;
    if (const auto* construct = subject->as<Construct>()) {
        const Shape* shape = &shapes_.emplace_back(Shape{construct->constructor, construct->fields});
        if (isAtom(*subject) || usages_[match.value].count == 0) {
            facts_[match.value].atom = isAtom(*subject) ? subject : nullptr;
            return choose(match, nullptr, shape, context.next);
        }
        facts_[match.value].shape = shape;
        return lazyLet(program_, match.value, subject, choose(match, nullptr, shape, context.next));
    }
    if (isAtom(*subject) && isEvaluatedAtom(*subject)) {
        facts_[match.value].atom = subject;
        const Shape* shape = subject->is<Name>() ? facts_[variableOf(*subject)].shape : nullptr;
        if (shape || subject->is<Literal>() || match.alternatives.empty())
            return choose(match, subject, shape, context.next);
    }
    if (match.alternatives.empty() && usages_[match.value].count == 0 && cannotFail(*subject))
        return choose(match, subject, nullptr, context.next);
    return branch(match, subject, context.next);
}

Expr* Simplifier::choose(Case& match, const Expr* constant, const Shape* shape, const Context* next) {
    changed_ = true;
    for (Alternative& alternative : match.alternatives) {
        if (shape ? alternative.constructor && alternative.constructor->position == shape->constructor->position
                  : !alternative.constructor && alternative.constant == constant->to<Literal>().value) {
            // Only a value whose type was not checked can have the wrong number of fields.
            if (shape && shape->fields.size() != alternative.fields.size())
                break;
            for (size_t i = 0; i < alternative.fields.size(); ++i)
                facts_[alternative.fields[i]].atom = shape->fields[i];
            return simplify(alternative.body, next);
        }
    }
    if (match.otherwise)
        return simplify(match.otherwise, next);
    Expr* message = program_.remake<Literal>(match, String{Symbol("a value has the wrong type")});
    return program_.remake<Primitive>(match, Op::NoMatch, std::vector{message});
}

// If only one constructor can reach `otherwise`, naming it lets that branch know the shape.
void Simplifier::nameLastConstructor(Case& match) {
    const Constructor* some = match.alternatives.empty() ? nullptr : match.alternatives.front().constructor;
    if (!some || !match.otherwise || match.alternatives.size() + 1 < some->type->constructors.size())
        return;
    std::vector<bool> taken(some->type->constructors.size());
    for (const Alternative& alternative : match.alternatives)
        taken[alternative.constructor->position] = true;
    Expr* otherwise = std::exchange(match.otherwise, nullptr);
    if (auto missing = std::ranges::find(taken, false); missing != taken.end()) {
        match.alternatives.push_back(alternativeFor(program_, some->type->constructors[missing - taken.begin()]));
        match.alternatives.back().body = otherwise;
    }
}

const Simplifier::Shape* Simplifier::shapeOf(const Alternative& alternative, Variable* value) {
    if (!alternative.constructor || isResults(alternative.constructor))
        return nullptr;
    for (const Variable* field : alternative.fields)
        facts_[field].fieldOf = value;
    return &shapes_.emplace_back(Shape{alternative.constructor, namesOf(program_, alternative.fields)});
}

// In each branch, the subject is known to be evaluated, and to be what the branch matched.
Expr* Simplifier::branch(Case& match, Expr* subject, const Context* next) {
    nameLastConstructor(match);
    Prefix joins;
    if (match.alternatives.size() + (match.otherwise != nullptr) > 1)
        next = share(next, joins);

    Variable* variable = variableOf(*subject);
    Variable* value = variable && variable->evaluated ? variable : match.value;
    bool renames = variable && variable != value;
    std::pair<Expr*, uint32_t> outer;
    if (renames) {
        outer = {facts_[variable].atom, facts_[variable].evaluatedIn};
        facts_[variable].evaluatedIn = variable->global ? closureDepth_ : 0;
        facts_[variable].atom = program_.name(value);
        facts_[value].type = facts_[variable].type;
    }
    for (Alternative& alternative : match.alternatives) {
        const Shape* shape = shapeOf(alternative, value);
        facts_[value].shape = shape;
        alternative.body = simplify(alternative.body, next);
    }
    facts_[value].shape = nullptr;
    if (match.otherwise)
        match.otherwise = simplify(match.otherwise, next);
    if (renames)
        std::tie(facts_[variable].atom, facts_[variable].evaluatedIn) = outer;

    // If the name was replaced, the output gets one that has no such past.
    if (value != match.value)
        match.value = program_.clone(*match.value);
    match.subject = subject;
    return wrap(joins, tidy(match));
}

Expr* Simplifier::tidy(Case& match) {
    Variable* variable = variableOf(*match.subject);
    const Variable* value = variable && variable->evaluated ? variable : match.value;
    // A second test of the same value joins the first. Its own name for the value is unused, having been replaced.
    if (auto* inner = match.otherwise ? match.otherwise->as<Case>() : nullptr;
        inner && variableOf(*inner->subject) == value) {
        std::set<int64_t> taken;
        for (const Alternative& alternative : match.alternatives)
            taken.insert(keyOf(alternative.constructor, alternative.constant));
        for (Alternative& alternative : inner->alternatives)
            if (!taken.contains(keyOf(alternative.constructor, alternative.constant)))
                match.alternatives.push_back(std::move(alternative));
        match.otherwise = inner->otherwise;
    }
    // This is also what keeps a tail call a tail call, when a worker returns another's results.
    bool givesSubject = match.otherwise ? variableOf(*match.otherwise) == value : !match.alternatives.empty();
    if (givesSubject &&
        std::ranges::all_of(match.alternatives, [&](const Alternative& each) { return isIdentity(each, value); }))
        return match.subject;
    return &match;
}

} // namespace lazuli::optimize
