#include "machines/pired/decompile.h"

#include "core/forms.h"
#include "core/traverse.h"
#include "machines/picture.h"
#include "runtime/evaluation/thunk.h"
#include "runtime/primitives/integer.h"
#include "runtime/run.h"
#include "terms/shared_rules.h"

namespace lazuli::machines::pired {
namespace {

using terms::Term;
using Kind = Term::Kind;
using Sort = Descriptor::Kind;

void gatherDefined(const core::Expr& expr, std::unordered_set<const core::Variable*>& defined) {
    if (const auto* let = expr.as<core::Let>())
        for (const core::Binding& binding : let->group.bindings)
            core::forEachVariable(binding, [&](const core::Variable* variable) { defined.insert(variable); });
    core::forEachChild(expr, [&](const core::Expr* child) { gatherDefined(*child, defined); });
}

core::Constant constantOf(Value value) {
    if (value.isInt())
        return value.toInt();
    if (value.is(runtime::CharKind))
        return core::Char{value.payload()};
    if (runtime::isInteger(value))
        return core::BigInteger{Symbol(digitsOf(value))};
    return runtime::doubleOf(value);
}

} // namespace

void checkSize(const terms::Terms& terms) {
    if (terms.bytes() > runtime::currentMemory().maxHeap)
        runtime::exhaust(Remedy::MoreHeap);
}

Term* Decompiler::operand(Value value, std::vector<Operand>& operands) {
    return operands.emplace_back(value, terms_.make(Kind::Link, 1)).link;
}

Term* Decompiler::later(Value value, const core::Variable* binder, const Descriptor* function) {
    return postponed_.emplace_back(terms_.make(Kind::Link, 1), value, binder, function).link;
}

// Apart from `later`, since a push may overflow the stack, which ends the run with no unwinding.
void Decompiler::keepValues() {
    for (; kept_ < postponed_.size(); ++kept_)
        *state_.kept->top++ = postponed_[kept_].value;
}

Term* Decompiler::outermost(Value value, std::vector<Operand>& operands) {
    checkSize(terms_);
    if (const core::Variable* variable = variableIn(value))
        return terms_.variable(variable);
    if (Closure::is(value))
        return closure(Closure(value), operands);
    if (!runtime::isConstructor(value))
        return terms_.constant(constantOf(value));
    std::vector<Term*> fields(runtime::partCount(value));
    for (size_t i = 0; i < fields.size(); ++i)
        fields[i] = operand(value.field(i), operands);
    return terms_.construct(constants_.constructorOf(value), fields);
}

Term* Decompiler::closure(Closure closure, std::vector<Operand>& operands) {
    const Descriptor& descriptor = closure.descriptor();
    if (descriptor.owner)
        return waiting(closure, operands);
    if (descriptor.kind == Sort::Part)
        return part(closure, operands);
    std::vector<Term*> parts;
    for (Value held : descriptor.kind == Sort::Context ? closure.frame() : closure.held())
        parts.push_back(operand(held, operands));

    if (descriptor.body)
        return terms_.apply(later(closure.value(), nullptr, &descriptor), parts);
    if (descriptor.kind == Sort::Application)
        return terms_.apply(parts.front(), std::span(parts).subspan(1));
    if (parts.size() < descriptor.arity)
        return terms_.apply(terms_.make(Kind::Operator, 0, descriptor.source), parts);
    if (descriptor.kind == Sort::Constructor)
        return terms_.construct(*descriptor.shape->constructor, parts);
    Term* term = terms_.make(Kind::Primitive, parts.size(), descriptor.primitive);
    std::ranges::copy(parts, term->parts().begin());
    return term;
}

// The variables of one binding share their matcher, which is a closure, and no two closures have the same time.
Term* Decompiler::part(Closure closure, std::vector<Operand>& operands) {
    Value whole = closure.held().front();
    Term*& matcher = matchers_[Closure(whole).time()];
    matcher = matcher ? matcher : operand(whole, operands);
    Term* term = terms_.make(Kind::Part, {matcher}, nullptr, closure.descriptor().index);
    term->pattern = closure.descriptor().pattern;
    return term;
}

// The source of the place, with the entries of the frames for its variables.
Term* Decompiler::waiting(Closure closure, std::vector<Operand>& operands) {
    const Descriptor& place = closure.descriptor();
    const core::Expr& source = *place.source;
    std::span<Value> entries = closure.held();
    terms::Terms::Environment variables = environment(place, closure);
    auto text = [&](const core::Expr* expr) { return expr ? terms_.instantiate(*expr, variables) : nullptr; };

    if (place.kind == Sort::Choice) {
        Term* whole = text(&source);
        (*whole)[place.index] = operand(entries.back(), operands);
        // The values of the same `let` that have been computed already.
        const auto* let = source.as<core::Let>();
        for (const Local* local = place.locals; let && local; local = local->outer)
            for (size_t i = 0; i < let->group.bindings.size(); ++i)
                if (const core::Binding& binding = let->group.bindings[i];
                    binding.variable == local->variable && !core::isFunction(*binding.value))
                    (*whole)[i] = later(entries[local->position]);
        return whole;
    }

    const std::vector<core::Clause>& clauses = terms::clausesOf(source);
    bool isGuard = place.kind == Sort::Guard;
    uint32_t first = place.index + isGuard;
    std::vector<Term*> parts(terms::subjectCount(source));
    for (size_t i = 0; i < parts.size(); ++i) {
        Value subject = entries[place.firstSubject - i];
        parts[i] = isGuard ? later(subject) : operand(subject, operands);
    }
    if (first == 0 && source.is<core::Equations>())
        return terms_.apply(later(closure.value(), nullptr, place.owner), parts);
    for (const core::Clause& clause : std::span(clauses).subspan(first))
        parts.insert(parts.end(), {text(clause.guard), text(clause.body)});
    Term* rest = terms_.make(Kind::Match, parts.size(), &source, first);
    std::ranges::copy(parts, rest->parts().begin());
    if (!isGuard)
        return rest;
    Term* guard = operand(place.arity ? entries.back() : Value::ofBool(true), operands);
    return terms_.make(Kind::If, {guard, text(clauses[place.index].body), rest}, &source, place.index);
}

// A function is one node for each frame that it has, so that a LETREC is a cycle.
Term* Decompiler::function(const Descriptor& function, Closure holder) {
    std::vector<runtime::Word> frame;
    for (Value entry : holder.frame().first(function.kind == Sort::Function ? function.lifted : 0))
        frame.push_back(runtime::endOfAliases(entry).bits);
    Term*& term = functions_[{&function, std::move(frame)}];
    if (!term) {
        term = terms_.instantiate(*function.source, environment(function, holder));
        term->binder = function.binder;
        if (function.binder)
            term->time = (function.kind == Sort::Function && function.lifted ? holder : Closure(function.value)).time();
    }
    return term;
}

terms::Terms::Environment Decompiler::environment(const Descriptor& code, Closure holder) {
    std::unordered_map<const core::Variable*, Value> values;
    for (const Local* local = code.locals; local; local = local->outer)
        values[local->variable] = holder.held()[local->position];
    // The frame of a function that has become a tilde abstraction is its own parameters.
    bool hasFrame = code.kind != Sort::Context;
    for (size_t i = 0; hasFrame && i < code.lifted; ++i)
        values[code.frame->lifted[i]] = holder.frame()[i];

    return [this, &code, holder, values = std::move(values),
            &defined = definedIn(*code.source)](const core::Variable* variable) -> Term* {
        if (defined.contains(variable))
            return nullptr;
        if (auto value = values.find(variable); value != values.end())
            return later(value->second, variable);
        const std::vector<const Descriptor*>& members = code.frame->members;
        if (auto member = std::ranges::find(members, variable, &Descriptor::binder); member != members.end())
            return later(holder.value(), nullptr, *member);
        auto known = state_.program.places.find(variable);
        Place place = known == state_.program.places.end() ? Place() : known->second;
        if (place.kind == Place::Kind::Function)
            return later(place.descriptor->value, nullptr, place.descriptor);
        return place.kind == Place::Kind::Definition ? later(state_.definition(place.index), variable) : nullptr;
    };
}

const std::unordered_set<const core::Variable*>& Decompiler::definedIn(const core::Expr& source) {
    auto [entry, isNew] = defined_.try_emplace(&source);
    if (isNew)
        gatherDefined(source, entry->second);
    return entry->second;
}

Term* Decompiler::resolve(Value value, const Postponed& wanted) {
    if (wanted.function)
        return function(*wanted.function, Closure(value));
    if (value.isThunk()) // a definition that has not been needed
        value = value.field(0);
    if (Closure::is(value))
        if (Closure closure(value);
            closure.status() == Status::Value && closure.descriptor().body && closure.held().empty())
            return function(closure.descriptor(), closure);
    if (auto known = values_.find(value.bits); known != values_.end())
        return known->second;
    std::vector<Operand> operands;
    Term* term = outermost(value, operands);
    for (auto [part, link] : operands)
        postponed_.push_back({link, part});
    if (term->size > 0)
        values_[value.bits] = term;
    return term;
}

void Decompiler::finish() {
    while (kept_ > 0)
        postponed_[--kept_].value = *--state_.kept->top;
    while (!postponed_.empty()) {
        checkSize(terms_);
        Postponed wanted = postponed_.back();
        postponed_.pop_back();
        Value value = runtime::endOfAliases(wanted.value);
        Term* term = (*wanted.link)[0] = resolve(value, wanted);
        if (!wanted.function && value == state_.redex() && value.isPointer())
            outcome_.redex = term;
        if (const core::Variable* binder = wanted.binder; binder && !binder->generated && !term->binder && term->size) {
            term->binder = binder;
            term->time = binder->global                           ? 0
                         : !value.isThunk() && Closure::is(value) ? Closure(value).time()
                                                                  : Closure::late;
        }
    }
}

} // namespace lazuli::machines::pired
