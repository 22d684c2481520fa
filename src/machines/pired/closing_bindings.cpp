// Closing functions and LETRECs, and the local values that MINIRED lacks.
#include "core/forms.h"
#include "core/traverse.h"
#include "machines/pired/closer.h"
#include "machines/pired/closure.h"
#include "terms/shared_rules.h"

#include <numeric>
#include <ranges>

namespace lazuli::machines::pired {
namespace {

bool bindsFunction(const core::Binding& binding) {
    return binding.variable && core::isFunction(*binding.value);
}

bool isLetrec(const core::Expr& expr) {
    const auto* let = expr.as<core::Let>();
    return let && let->group.recursive && std::ranges::all_of(let->group.bindings, bindsFunction);
}

// A value of the library or of a module, which is not computed unless it is used.
bool isDefinition(const core::Binding& binding) {
    bool global = false;
    core::forEachVariable(binding, [&](const core::Variable* variable) { global = variable->global; });
    return global && !bindsFunction(binding);
}

std::vector<uint32_t> everyBinding(const core::Group& group) {
    std::vector<uint32_t> numbers(group.bindings.size());
    std::iota(numbers.begin(), numbers.end(), 0);
    return numbers;
}

} // namespace

std::optional<PlainFunction> asPlainFunction(const core::Expr& function) {
    if (const auto* lambda = function.as<core::Lambda>())
        return PlainFunction{{lambda->parameters.begin(), lambda->parameters.end()}, lambda->body};
    const core::Clause& clause = function.to<core::Equations>().clauses.front();
    if (clause.guard || std::ranges::any_of(clause.patterns, &core::Pattern::tests))
        return std::nullopt;
    PlainFunction plain{{}, clause.body};
    for (const core::Pattern* pattern : clause.patterns)
        plain.parameters.push_back(pattern->variable);
    return plain;
}

Frame& Closer::frameFor(const Variables& free) {
    Frame& frame = program_.frames.emplace_back();
    std::ranges::copy_if(free, std::back_inserter(frame.lifted),
                         [&](const core::Variable* variable) { return program_.places[variable].isInFrame(); });
    return frame;
}

// `source` is a function, or else null.
Descriptor& Closer::describeCode(Sort sort, const core::Expr* source, const core::Variable* binder,
                                 const Frame& frame) {
    std::string_view name = binder ? binder->name.text() : source ? "lambda" : sort == Sort::Context ? "let" : "delay";
    Descriptor& code = describe({sort, program_.labels.fresh(name), source, &frame, uint32_t(frame.lifted.size())});
    code.binder = binder;
    if (source) {
        code.name = terms::nameOf(*source);
        code.arity = sort == Sort::Function ? terms::arityOf(*source) : 0;
        if (core::isFunction(*source) && asPlainFunction(*source))
            code.step = {source->is<core::Lambda>() ? core::Step::Kind::Call : core::Step::Kind::Clause, source};
    }
    uint64_t time = scope_.owner->source ? Closure::late : program_.descriptors.size();
    code.value = Closure::constant(constants_, code, time);
    return code;
}

// Inside a piece of code, the variables of its frame stand for that frame's entries and functions.
void Closer::within(Descriptor& code, const std::function<Closed*()>& body) {
    Scope outside = std::exchange(scope_, {&code});
    std::vector<std::pair<const core::Variable*, Place>> hidden;
    auto move = [&](const core::Variable* variable, Place place) {
        hidden.emplace_back(variable, std::exchange(program_.places[variable], place));
    };
    for (uint32_t i = 0; i < code.lifted; ++i)
        move(code.frame->lifted[i], {Place::Kind::Lifted, i});
    for (const Descriptor* member : code.frame->members)
        move(member->binder, {Place::Kind::Member, 0, const_cast<Descriptor*>(member)});
    code.body = body();
    for (auto [variable, place] : std::views::reverse(hidden))
        program_.places[variable] = place;
    scope_ = outside;
}

// The first argument is on top.
void Closer::define(Descriptor& function) {
    within(function, [&] {
        std::optional<PlainFunction> plain = asPlainFunction(*function.source);
        for (uint32_t i = function.arity; i-- > 0;)
            push(plain ? plain->parameters[i] : nullptr);
        return plain ? term(*plain->body) : clauses(*function.source, function.arity - 1);
    });
}

Closed* Closer::closureOf(Descriptor& code) {
    if (code.lifted == 0)
        return constant(code.value, &code);
    Closed* applied = make(Kind::TildeApply, {}, &code);
    for (const core::Variable* lifted : code.frame->lifted)
        applied->parts.push_back(variable(lifted));
    return applied;
}

// A function that ignores its one argument, and whose call is no reduction.
Descriptor& Closer::suspended(const Variables& free, const core::Expr* source, const std::function<Closed*()>& body) {
    Descriptor& code = describeCode(Sort::Function, nullptr, nullptr, frameFor(free));
    code.source = source;
    code.arity = 1;
    code.freesFrame = true;
    within(code, [&] { return push(nullptr), body(); });
    return code;
}

Descriptor& Closer::suspended(const core::Expr& expr) {
    return suspended(free_.of(expr), &expr, [&] { return term(expr); });
}

// A LETREC whose functions have free variables becomes (~ ~λw1 ... wq.LETREC ...  w1 ... wq). At the top of a program
// that would nest as deep as the program is long, so there the functions are made closures, like anonymous ones.
Closed* Closer::let(const core::Let& let, bool atTop) {
    const core::Group& group = let.group;
    if (!atTop && isLetrec(let) && !frameFor(freeInDefinitions(group, everyBinding(group))).lifted.empty()) {
        Frame& frame = frameFor(free_.of(let));
        Descriptor& context = describeCode(Sort::Context, nullptr, nullptr, frame);
        defineContext(context, frame, let);
        return closureOf(context);
    }
    Scope outside = scope_;
    Chain chain;
    for (const core::Component& component : uses_.componentsOf(group)) {
        const core::Binding& first = group.bindings[component.members.front()];
        if (std::ranges::all_of(component.members, [&](uint32_t i) { return bindsFunction(group.bindings[i]); }))
            bindFunctions(group, component.members, chain);
        else if (component.cyclic || isDefinition(first))
            bindSuspended(let, component, chain);
        else
            bindValue(let, component.members.front(), chain);
    }
    const auto* next = atTop ? let.body->as<core::Let>() : nullptr;
    Closed* whole = chain.end(next ? this->let(*next, true) : term(*let.body));
    scope_ = outside;
    return whole;
}

Variables Closer::freeInDefinitions(const core::Group& group, std::span<const uint32_t> bindings) {
    std::vector<const core::Expr*> values;
    values.reserve(bindings.size());
    for (uint32_t i : bindings)
        values.push_back(group.bindings[i].value);
    return free_.of(values);
}

void Closer::defineContext(Descriptor& context, Frame& frame, const core::Let& let) {
    std::vector<Descriptor*> functions;
    functions.reserve(let.group.bindings.size());
    for (const core::Binding& binding : let.group.bindings)
        functions.push_back(&describeCode(Sort::Function, binding.value, binding.variable, frame));
    frame.members.assign(functions.begin(), functions.end());
    within(context, [&] { return term(*let.body); });
    for (Descriptor* function : functions)
        define(*function);
}

// f = λu v.(~ ~λu v.LETREC ...  u v) becomes f = ~λu v.LETREC ..., if f is closed and each use of it is a full call.
bool Closer::becomesContext(const core::Binding& function) {
    std::optional<PlainFunction> plain = asPlainFunction(*function.value);
    if (!plain || !isLetrec(*plain->body) || !uses_.isAlwaysGiven(function.variable, plain->parameters.size()))
        return false;
    const core::Group& inner = plain->body->to<core::Let>().group;
    Variables free = freeInDefinitions(inner, everyBinding(inner));
    return std::ranges::find_first_of(free, plain->parameters) != free.end();
}

void Closer::bindFunctions(const core::Group& group, std::span<const uint32_t> bindings, Chain& chain) {
    Frame& shared = frameFor(freeInDefinitions(group, bindings));
    bool closed = shared.lifted.empty();
    std::vector<std::pair<Descriptor*, Frame*>> functions;
    for (uint32_t i : bindings) {
        const core::Binding& binding = group.bindings[i];
        Frame* own = closed && becomesContext(binding)
                         ? &program_.frames.emplace_back(asPlainFunction(*binding.value)->parameters)
                         : nullptr;
        Descriptor& code =
            describeCode(own ? Sort::Context : Sort::Function, binding.value, binding.variable, own ? *own : shared);
        functions.emplace_back(&code, own);
        if (closed)
            program_.places[binding.variable] = {Place::Kind::Function, 0, &code};
        else
            shared.members.push_back(&code);
    }
    for (auto [code, own] : functions) {
        if (own)
            defineContext(*code, *own, asPlainFunction(*code->source)->body->to<core::Let>());
        else
            define(*code);
    }
    for (auto [code, own] : functions | std::views::take(closed ? 0 : functions.size())) {
        chain.add(make(Kind::Let, {closureOf(*code)}));
        push(code->binder);
    }
}

void Closer::bindValue(const core::Let& let, uint32_t index, Chain& chain) {
    const core::Binding& binding = let.group.bindings[index];
    chain.add(make(Kind::Let, {term(*binding.value)}, waitingPlace(Sort::Choice, let, index, 1)));
    if (binding.variable)
        return push(binding.variable);
    const core::Variable* whole = &program_.variables.emplace_back();
    push(whole);
    for (uint32_t i = 0; i < binding.pattern->fields.size(); ++i) {
        chain.add(make(Kind::Let, {part(*binding.pattern, i, whole)}));
        push(binding.pattern->fields[i]->variable);
    }
}

Closed* Closer::part(const core::Pattern& tuple, uint32_t index, const core::Variable* whole) {
    Descriptor& part = describe({.kind = Sort::Part, .arity = 1, .index = index, .pattern = &tuple});
    return make(Kind::Select, {variable(whole)}, &part, index);
}

// Each value is given a suspension before any is filled in, so that they can refer to one another. Those that are not
// definitions are then evaluated, in order.
void Closer::bindSuspended(const core::Let& let, const core::Component& component, Chain& chain) {
    struct Suspension {
        const core::Variable* variable;
        const core::Binding* binding;
        const core::Variable* whole = nullptr; // if this is part `index` of that
        uint32_t index = 0;
    };
    std::vector<Suspension> suspensions;
    std::vector<uint32_t> functions;
    for (uint32_t i : component.members) {
        const core::Binding& binding = let.group.bindings[i];
        if (bindsFunction(binding)) {
            functions.push_back(i);
            continue;
        }
        const core::Variable* whole = binding.variable ? binding.variable : &program_.variables.emplace_back();
        suspensions.push_back({whole, &binding});
        for (uint32_t j = 0; binding.pattern && j < binding.pattern->fields.size(); ++j)
            suspensions.push_back({binding.pattern->fields[j]->variable, &binding, whole, j});
        if (component.cyclic || binding.pattern)
            noteIrreversible(component.cyclic ? "a recursive value that is no function" : "a pattern in a definition");
    }

    for (const Suspension& each : suspensions) {
        if (!isDefinition(*each.binding)) {
            chain.add(make(Kind::Let, {make(Kind::Delay, {constant(runtime::nil)})}));
            push(each.variable);
            continue;
        }
        program_.places[each.variable] = {Place::Kind::Definition, uint32_t(program_.definitions.size())};
        program_.definitions.push_back(nullptr);
        // A definition is kept to the end of the run, and the input should not be.
        const auto* primitive = each.binding->value->as<core::Primitive>();
        if (primitive && primitive->op == core::Op::Input && uses_.isWantedOnce(each.variable))
            inputs_[each.variable] = primitive;
    }
    bindFunctions(let.group, functions, chain);
    for (const Suspension& each : suspensions) {
        auto select = [&] { return part(*each.binding->pattern, each.index, each.whole); };
        Descriptor& code = each.whole ? suspended({each.whole}, nullptr, select) : suspended(*each.binding->value);
        Place place = program_.places[each.variable];
        if (place.kind == Place::Kind::Definition)
            program_.definitions[place.index] = &code;
        else
            chain.add(make(Kind::Fill, {closureOf(code)}, nullptr, scope_.depth - 1 - place.index));
    }
    for (const Suspension& each : suspensions)
        if (core::isAwaited(*each.binding))
            chain.add(make(Kind::Force, {variable(each.variable)}));
}

} // namespace lazuli::machines::pired
