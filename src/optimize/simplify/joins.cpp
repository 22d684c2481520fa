// Join points, and case of case. Before a context goes into several branches it is *shared*: the bodies of its
// alternatives become join points, which leaves a Case small enough to copy.
#include "optimize/analysis/cost.h"
#include "optimize/simplify/simplifier.h"

#include <utility>

namespace lazuli::optimize {

using namespace core;

namespace {

constexpr size_t mostCopiedAlternatives = 4;
// Sizes up to which a join point is inlined: at every jump, and where an argument decides one of its tests.
constexpr size_t alwaysSize = 2;
constexpr size_t decidedSize = 16;

template <typename T>
void keepOnly(std::vector<T>& items, const std::vector<bool>& kept) {
    size_t next = 0;
    for (size_t i = 0; i < kept.size(); ++i)
        if (kept[i])
            items[next++] = items[i];
    items.resize(next);
}

} // namespace

Expr* Simplifier::simplifyJoin(Join& join, const Context* context) {
    if (usages_[join.label].count <= 1 && !join.recursive) {
        facts_[join.label].suspended = &join;
        changed_ = true;
        return simplify(join.body, context);
    }
    std::vector<bool> kept;
    kept.reserve(join.parameters.size());
    for (const Variable* parameter : join.parameters)
        kept.push_back(usages_[parameter].count > 0);
    keepOnly(join.parameters, kept);
    if (join.parameters.size() < kept.size()) {
        facts_[join.label].keptParameters = std::move(kept);
        changed_ = true;
    }

    Prefix joins;
    context = share(context, joins);
    join.target = simplify(join.target, context);
    record(join);
    join.body = simplify(join.body, context);
    return wrap(joins, &join);
}

void Simplifier::record(const Join& join) {
    facts_[join.label].join = join.recursive ? nullptr : &join;
    facts_[join.label].size = sizeOf(*join.target, decidedSize);
}

// The context has gone into the join point already, so a jump drops it.
Expr* Simplifier::simplifyJump(Jump& jump, const Context* context) {
    substitute(jump.arguments);
    auto bindParameters = [&](const std::vector<Variable*>& parameters) {
        for (size_t i = 0; i < parameters.size(); ++i)
            facts_[parameters[i]].atom = jump.arguments[i];
    };
    if (Expr* suspended = std::exchange(facts_[jump.label].suspended, nullptr)) {
        bindParameters(suspended->to<Join>().parameters);
        return simplify(suspended->to<Join>().target, context);
    }
    // A jump that is copied from output has lost its unused arguments already.
    if (const std::vector<bool>& kept = facts_[jump.label].keptParameters; kept.size() == jump.arguments.size())
        keepOnly(jump.arguments, kept);

    const Join* join = facts_[jump.label].join;
    if (!join || fuel_ <= 0)
        return &jump;
    size_t affordable = alwaysSize;
    for (size_t i = 0; i < jump.arguments.size(); ++i)
        if (benefit(join->parameters[i], *jump.arguments[i]) > 0)
            affordable = decidedSize;
    if (facts_[jump.label].size > affordable)
        return &jump;
    fuel_ -= facts_[jump.label].size + 1;
    Lambda& target = asInput(*program_.remake<Lambda>(*join, join->parameters, join->target))->to<Lambda>();
    bindParameters(target.parameters);
    changed_ = true;
    return simplify(target.body, nullptr);
}

const Simplifier::Context* Simplifier::share(const Context* context, Prefix& joins) {
    if (!context || context->shared)
        return context;
    changed_ = true;
    const Context* next = share(context->next, joins);
    if (!context->match)
        return push({context->site, context->arguments, nullptr, next, true});

    Case* match = context->match;
    if (match->alternatives.size() > mostCopiedAlternatives) {
        Variable* whole = freshValue("value");
        match->subject = program_.name(whole);
        match = strictLet(program_, whole, match->subject, match);
    }
    nameLastConstructor(*match);
    Variable* value = program_.clone(*match->value);
    for (Alternative& alternative : match->alternatives)
        alternative.body = shareBranch(*match, &alternative, value, next, joins);
    if (match->otherwise)
        match->otherwise = shareBranch(*match, nullptr, value, next, joins);
    match->value = value;
    match->subject = program_.remake<Literal>(*match, int64_t(0));
    return push({nullptr, {}, match, nullptr, true});
}

// Makes a join point of one branch, and returns the jump to it. The branch's variables become the parameters, and the
// Case gets new ones.
Expr* Simplifier::shareBranch(const Case& match, Alternative* alternative, Variable* value, const Context* next,
                              Prefix& joins) {
    std::vector<Variable*> parameters;
    std::vector<Expr*> arguments;
    bool usesValue = usages_[match.value].count > 0;
    if (usesValue) {
        parameters.push_back(program_.clone(*value));
        arguments.push_back(program_.name(value));
        Usage usage = usages_[match.value];
        usages_[parameters.back()] = usage;
        const Shape* shape = alternative ? shapeOf(*alternative, parameters.back()) : nullptr;
        facts_[parameters.back()].shape = shape;
        facts_[match.value].atom = program_.name(parameters.back());
    }
    for (size_t i = 0; alternative && i < alternative->fields.size(); ++i) {
        Variable* field = std::exchange(alternative->fields[i], program_.clone(*alternative->fields[i]));
        if (usesValue || usages_[field].count > 0) {
            parameters.push_back(field);
            arguments.push_back(program_.name(alternative->fields[i]));
        }
    }
    Expr* target = simplify(alternative ? alternative->body : match.otherwise, next);
    auto* join = program_.remake<Join>(match, program_.temporary("join"), std::move(parameters), target, nullptr);
    record(*join);
    joins.push_back(join);
    return program_.remake<Jump>(match, join->label, std::move(arguments));
}

} // namespace lazuli::optimize
