#include "terms/term.h"

#include <algorithm>
#include <ranges>

namespace lazuli::terms {

using core::ExprKind;
using Kind = Term::Kind;

// Brent's cycle finding.
Term* follow(Term* term) {
    const Term* landmark = nullptr;
    for (size_t hops = 1; term->kind == Kind::Link && term != landmark; ++hops) {
        if (std::has_single_bit(hops))
            landmark = term;
        term = (*term)[0];
    }
    if (term->kind != Kind::Link)
        return term;
    // The same Link, wherever the cycle is entered.
    Term* chosen = term;
    for (Term* link = (*term)[0]; link != term; link = (*link)[0])
        if (std::tuple(!link->binder, link->time, link->id) < std::tuple(!chosen->binder, chosen->time, chosen->id))
            chosen = link;
    return chosen;
}

void Terms::beginScratch() {
    lasting_ = std::exchange(arena_, std::make_unique<Arena>(&bulkMemory()));
}

void Terms::dropScratch() {
    if (lasting_)
        arena_ = std::move(lasting_);
}

void* Terms::allocate(size_t bytes) {
    extent_.bytes += bytes;
    return arena_->allocate(bytes);
}

Term* Terms::make(Kind kind, size_t size, const core::Expr* source, uint32_t index) {
    auto* term = new (allocate(sizeof(Term) + size * sizeof(void*))) Term{kind, extent_.count++, index, uint32_t(size)};
    term->source = source;
    std::ranges::fill(term->parts(), nullptr);
    return term;
}

Term* Terms::make(Kind kind, std::initializer_list<Term*> parts, const core::Expr* source, uint32_t index) {
    Term* term = make(kind, parts.size(), source, index);
    std::ranges::copy(parts, term->parts().begin());
    return term;
}

Term* Terms::copy(const Term& term) {
    Term* made = make(term.kind, term.size, term.source, term.index);
    std::ranges::copy(term.parts(), made->parts().begin());
    return made;
}

Term* Terms::variable(const core::Variable* variable) {
    Term* term = make(Kind::Variable, 0);
    term->variable = variable;
    term->time = never;
    return term;
}

// Fills in `pattern`, if there is one.
Term* Terms::freshPattern(const core::Pattern& model, core::Pattern* pattern, uint64_t time) {
    static const core::Variable unnamed{.name = Symbol("x"), .generated = true};
    if (!model.constructor) {
        auto* fresh = new (allocate(sizeof(core::Variable))) core::Variable(model.variable ? *model.variable : unnamed);
        if (pattern)
            pattern->variable = fresh;
        Term* term = variable(fresh);
        term->time = time;
        return term;
    }
    pattern->constructor = model.constructor;
    std::vector<Term*> fields;
    fields.reserve(model.fields.size());
    for (const core::Pattern* field : model.fields)
        fields.push_back(freshPattern(*field, pattern->fields.emplace_back(arena_->make<core::Pattern>()), time));
    extent_.bytes += (1 + fields.size()) * sizeof(core::Pattern);
    return construct(*model.constructor, fields);
}

Terms::Entered Terms::enter(const core::Pattern& model, uint64_t time) {
    if (!model.constructor) {
        Term* fresh = freshPattern(model, nullptr, time);
        return {make(Kind::Lambda, {fresh, nullptr}), fresh};
    }
    auto* source = arena_->make<core::Equations>();
    source->kind = ExprKind::Equations;
    source->clauses = {{model.span, {arena_->make<core::Pattern>()}}};
    Term* lambda = make(Kind::Equations, 2, source);
    lambda->time = time;
    return {lambda, freshPattern(model, source->clauses[0].patterns[0], time)};
}

Term* Terms::constant(core::Constant value) {
    if (const auto* string = std::get_if<core::String>(&value)) {
        Term* list = construct(core::nilConstructor());
        for (unsigned char byte : std::views::reverse(string->bytes.text()))
            list = construct(core::consConstructor(), {{constant(core::Char{byte}), list}});
        return list;
    }
    Term* term = make(Kind::Constant, 0);
    term->constant = new (allocate(sizeof(core::Constant))) core::Constant(value);
    return term;
}

Term* Terms::construct(const core::Constructor& constructor, std::span<Term* const> fields) {
    Term* term = make(Kind::Construct, fields.size());
    term->constructor = &constructor;
    std::ranges::copy(fields, term->parts().begin());
    return term;
}

Term* Terms::apply(Term* function, std::span<Term* const> arguments) {
    for (Term* argument : arguments)
        function = make(Kind::Apply, {function, argument});
    return function;
}

Term* Terms::instantiate(const core::Expr& source, const Environment& environment) {
    std::vector<Term*> parts;
    auto add = [&](const core::Expr* part) { parts.push_back(part ? instantiate(*part, environment) : nullptr); };
    auto addClauses = [&] {
        for (const core::Clause& clause : clausesOf(source)) {
            add(clause.guard);
            add(clause.body);
        }
    };
    auto whole = [&](Kind kind) {
        Term* term = make(kind, parts.size(), &source);
        std::ranges::copy(parts, term->parts().begin());
        return term;
    };
    switch (source.kind) {
    case ExprKind::Name: {
        const core::Variable* name = source.to<core::Name>().variable;
        Term* value = environment(name);
        return value ? value : variable(name);
    }
    case ExprKind::Literal: return constant(source.to<core::Literal>().value);
    case ExprKind::Construct:
        std::ranges::for_each(source.to<core::Construct>().fields, add);
        return construct(*source.to<core::Construct>().constructor, parts);
    case ExprKind::Primitive:
        std::ranges::for_each(source.to<core::Primitive>().operands, add);
        return whole(Kind::Primitive);
    case ExprKind::Apply:
        std::ranges::for_each(source.to<core::Apply>().arguments, add);
        return apply(instantiate(*source.to<core::Apply>().function, environment), parts);
    case ExprKind::Lambda: {
        const auto& lambda = source.to<core::Lambda>();
        if (lambda.isOperator)
            return whole(Kind::Operator);
        Term* body = instantiate(*lambda.body, environment);
        for (size_t i = lambda.parameters.size(); i-- > 0;)
            body = make(Kind::Lambda, {variable(lambda.parameters[i]), body}, &source, i);
        return body;
    }
    case ExprKind::Let:
        for (const core::Binding& binding : source.to<core::Let>().group.bindings)
            add(binding.value);
        add(source.to<core::Let>().body);
        return whole(Kind::Let);
    case ExprKind::Equations: addClauses(); return whole(Kind::Equations);
    case ExprKind::If: {
        const auto& choice = source.to<core::If>();
        std::ranges::for_each(std::array{choice.condition, choice.then, choice.otherwise}, add);
        return whole(Kind::If);
    }
    case ExprKind::Match:
        add(source.to<core::Match>().subject);
        addClauses();
        return whole(Kind::Match);
    default: throw std::logic_error("a flat form has no term");
    }
}

} // namespace lazuli::terms
