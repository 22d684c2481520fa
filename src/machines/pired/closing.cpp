// Closing expressions. What binds functions and values is in closing_bindings.cpp.
#include "core/forms.h"
#include "machines/pired/closer.h"
#include "machines/pired/closure.h"
#include "terms/shared_rules.h"

namespace lazuli::machines::pired {
namespace {

using core::ExprKind;
using core::Op;

constexpr Value unit = Value::ofConstant(runtime::TupleFamily, 0);

std::string_view symbolName(Op op) {
    switch (op) {
    case Op::Add:
    case Op::IntegerAdd: return "PLUS";
    case Op::Subtract:
    case Op::IntegerSubtract: return "MINUS";
    case Op::Multiply:
    case Op::IntegerMultiply: return "MULT";
    case Op::Divide:
    case Op::IntegerDivide: return "DIV";
    case Op::Remainder:
    case Op::IntegerRemainder: return "MOD";
    case Op::IntegerIncrement: return "INC";
    case Op::IntegerDecrement: return "DEC";
    case Op::Equal: return "EQ";
    case Op::NotEqual: return "NE";
    case Op::Less: return "LT";
    case Op::LessEqual: return "LE";
    case Op::Greater: return "GT";
    case Op::GreaterEqual: return "GE";
    case Op::Not: return "NOT";
    default: return core::info(op).name.substr(core::info(op).name.starts_with('$'));
    }
}

// Whether it is the same as a primitive or a constructor that takes the values of its parameters.
bool isSymbol(const core::Lambda& lambda) {
    const auto* primitive = lambda.body->as<core::Primitive>();
    if (!lambda.isOperator || (primitive ? !core::takesValues(primitive->op) : !lambda.body->is<core::Construct>()))
        return false;
    return std::ranges::equal(primitive ? primitive->operands : lambda.body->to<core::Construct>().fields,
                              lambda.parameters, {}, [](const core::Expr* part) { return core::variableOf(*part); });
}

} // namespace

void close(const core::Program& source, bool typed, Constants& constants, ClosedProgram& program) {
    Closer(source, typed, constants, program).run();
}

std::string LabelNames::fresh(std::string_view name) {
    std::string label = "p_" + std::string(name);
    uint32_t count = ++uses_[label];
    return count == 1 ? label : label + "." + std::to_string(count);
}

void Closer::run() {
    Descriptor& main = describe({Sort::Context, program_.labels.fresh("e"), nullptr, &frameFor({})});
    within(main, [&] { return main_.is<core::Let>() ? let(main_.to<core::Let>(), true) : term(main_); });
}

Closed* Closer::term(const core::Expr& expr) {
    switch (expr.kind) {
    case ExprKind::Name: return variable(core::variableOf(expr));
    case ExprKind::Literal: return constant(constants_.valueOf(expr.to<core::Literal>().value));
    case ExprKind::Primitive: return primitive(expr.to<core::Primitive>());
    case ExprKind::Apply: return application(expr.to<core::Apply>());
    case ExprKind::Lambda:
    case ExprKind::Equations: return abstraction(expr);
    case ExprKind::Let: return let(expr.to<core::Let>(), false);
    case ExprKind::Construct: {
        const auto& construct = expr.to<core::Construct>();
        if (construct.fields.empty())
            return constant(constants_.shapeOf(*construct.constructor).constant);
        Descriptor*& symbol = constructors_[construct.constructor];
        symbol = symbol ? symbol : symbolFor(construct);
        return applied(constant(symbol->value, symbol), construct.fields);
    }
    case ExprKind::If: {
        const auto& choice = expr.to<core::If>();
        return make(Kind::If, {term(*choice.condition), term(*choice.then), term(*choice.otherwise)},
                    waitingPlace(Sort::Choice, expr, 0, 1));
    }
    case ExprKind::Match: {
        Closed* bound =
            make(Kind::Let, {term(*expr.to<core::Match>().subject)}, waitingPlace(Sort::Choice, expr, 0, 1));
        bound->parts.push_back(clauses(expr, scope_.depth++));
        --scope_.depth;
        return bound;
    }
    default: throw std::logic_error("the stack machine takes source forms");
    }
}

Closed* Closer::variable(const core::Variable* variable) {
    if (auto input = inputs_.find(variable); input != inputs_.end())
        return primitive(*input->second);
    auto [kind, index, code] = program_.places[variable];
    switch (kind) {
    case Place::Kind::Free: break;
    case Place::Kind::Function: return constant(code->value, code);
    case Place::Kind::Definition: return make(Kind::Definition, {}, nullptr, index);
    // It may outlive its frame, which an application to no arguments puts in a closure.
    case Place::Kind::Member: return make(Kind::Apply, {constant(code->value, code)});
    case Place::Kind::Local: return make(Kind::AIndex, {}, nullptr, scope_.depth - 1 - index);
    case Place::Kind::Lifted: return make(Kind::TIndex, {}, nullptr, index);
    }
    return constant(freeVariable(constants_, *variable));
}

Closed* Closer::application(const core::Apply& apply) {
    const core::Variable* name = core::variableOf(*apply.function);
    Descriptor* code = name ? program_.places[name].descriptor : nullptr;
    Closed* whole = applied(code ? constant(code->value, code) : term(*apply.function), apply.arguments);
    if (code && code->kind == Sort::Context)
        *whole = {Kind::TildeApply, {whole->parts.begin() + 1, whole->parts.end()}, code};
    return whole;
}

Closed* Closer::primitive(const core::Primitive& primitive) {
    const std::vector<core::Expr*>& operands = primitive.operands;
    auto choose = [&](Kind kind, std::vector<Closed*> parts) {
        return make(kind, std::move(parts), waitingPlace(Sort::Choice, primitive, 0, 1));
    };
    auto symbol = [&] {
        Descriptor* descriptor = symbolFor(primitive);
        return constant(descriptor->value, descriptor);
    };
    auto delayed = [&](const core::Expr* operand) { return make(Kind::Delay, {closureOf(suspended(*operand))}); };
    if (primitive.op == Op::MakeArray || primitive.op == Op::Catch || primitive.op == Op::Trace)
        noteIrreversible("'" + std::string(core::info(primitive.op).name) + "'");
    switch (primitive.op) {
    case Op::And: return choose(Kind::If, {term(*operands[0]), term(*operands[1]), constant(Value::ofBool(false))});
    case Op::Or: return choose(Kind::If, {term(*operands[0]), constant(Value::ofBool(true)), term(*operands[1])});
    case Op::Seq: return choose(Kind::Force, {term(*operands[0]), term(*operands[1])});
    case Op::Catch: return make(Kind::Apply, {symbol(), delayed(operands[0]), delayed(operands[1])});
    case Op::Trace:
        return choose(Kind::Force,
                      {make(Kind::Apply, {symbol(), term(*operands[0]), constant(unit)}), term(*operands[1])});
    default: return applied(symbol(), operands);
    }
}

// λx1 ... xr.e with the free variables w1 ... wq becomes (~ ~λw1 ... wq.λx1 ... xr.e  w1 ... wq).
Closed* Closer::abstraction(const core::Expr& function) {
    if (const auto* lambda = function.as<core::Lambda>(); lambda && isSymbol(*lambda)) {
        Descriptor* symbol = symbolFor(*lambda->body);
        symbol->source = lambda;
        return constant(symbol->value, symbol);
    }
    Descriptor& code = describeCode(Sort::Function, &function, nullptr, frameFor(free_.of(function)));
    code.freesFrame = true;
    define(code);
    return closureOf(code);
}

// One clause after another, so that a match that cannot go on still has its subjects and its clauses.
Closed* Closer::clauses(const core::Expr& source, uint32_t firstSubject) {
    const std::vector<core::Clause>& list = terms::clausesOf(source);
    Scope outside = scope_;
    Descriptor waiting = *waitingPlace(Sort::Clauses, source, 0, 0);
    waiting.firstSubject = firstSubject;
    auto place = [&](Sort sort, uint32_t clause, uint32_t operands) {
        Descriptor& made = describe(waiting);
        made.depth = scope_.depth;
        made.step = {core::Step::Kind::Clause, &source, clause};
        if (sort == Sort::Guard)
            std::tie(made.kind, made.index, made.arity, made.locals) = std::tie(sort, clause, operands, scope_.locals);
        return &made;
    };

    Closed* whole = make(Kind::Alternatives);
    for (uint32_t i = 0; i <= list.size(); ++i) {
        Chain chain;
        const core::Clause* clause = i < list.size() ? &list[i] : nullptr;
        for (uint32_t j = 0; clause && j < clause->patterns.size(); ++j)
            test(*clause->patterns[j], firstSubject - j, waiting, chain);
        bool guarded = clause && clause->guard;
        if (guarded)
            chain.add(make(Kind::Guard, {term(*clause->guard)}, place(Sort::Guard, i, 1)));
        bool mayFail = chain.first;
        if (source.is<core::Equations>())
            chain.add(make(Kind::Count, {}, place(guarded ? Sort::Guard : Sort::Clauses, i, 0)));
        whole->parts.push_back(
            chain.end(clause ? term(*clause->body) : make(Kind::NoMatch, {}, place(Sort::Clauses, i, 0))));
        scope_ = outside;
        if (!mayFail)
            break;
        if (guarded)
            waiting.index = i + 1;
    }
    return whole;
}

void Closer::test(const core::Pattern& pattern, uint32_t position, const Descriptor& waiting, Chain& chain) {
    name(pattern.variable, position);
    if (!pattern.tests())
        return;
    Descriptor& place = describe(waiting);
    place.depth = scope_.depth;
    if (pattern.constructor) {
        place.shape = &constants_.shapeOf(*pattern.constructor);
        place.label = pattern.fields.empty() ? "" : pattern.constructor->name.str();
    }
    place.value = place.shape ? place.shape->constant : constants_.valueOf(*pattern.constant);
    chain.add(make(Kind::Test, {}, &place, scope_.depth - 1 - position));
    uint32_t top = scope_.depth += pattern.fields.size();
    for (const core::Pattern* field : pattern.fields)
        test(*field, --top, waiting, chain);
}

Descriptor* Closer::symbolFor(const core::Expr& operation) {
    Descriptor symbol{Sort::Primitive};
    if (const auto* construct = operation.as<core::Construct>()) {
        symbol = {Sort::Constructor, construct->constructor->name.str()};
        symbol.shape = &constants_.shapeOf(*construct->constructor);
        symbol.arity = construct->fields.size();
    } else {
        symbol.primitive = &operation.to<core::Primitive>();
        symbol.operation = Operation::of(*symbol.primitive, typed_, constants_);
        symbol.label = symbolName(symbol.primitive->op);
        symbol.arity = symbol.operation.arity();
    }
    Descriptor& kept = describe(std::move(symbol));
    kept.value = Closure::constant(constants_, kept, 0);
    return &kept;
}

Closed* Closer::make(Kind kind, std::vector<Closed*> parts, Descriptor* descriptor, uint32_t index) {
    return &program_.terms.emplace_back(kind, std::move(parts), descriptor, index);
}

Closed* Closer::constant(Value value, Descriptor* descriptor) {
    Closed* made = make(Kind::Constant, {}, descriptor);
    made->constant = value;
    return made;
}

Closed* Closer::applied(Closed* function, std::span<core::Expr* const> arguments) {
    Closed* whole = make(Kind::Apply, {function});
    for (const core::Expr* argument : arguments)
        whole->parts.push_back(term(*argument));
    return whole;
}

Descriptor& Closer::describe(Descriptor descriptor) {
    return program_.descriptors.emplace_back(std::move(descriptor));
}

Descriptor* Closer::waitingPlace(Sort sort, const core::Expr& source, uint32_t index, uint32_t operands) {
    const Descriptor& owner = *scope_.owner;
    Descriptor& place = describe({sort, "", &source, owner.frame, owner.lifted, operands, index});
    place.site = constants_.siteOf(source.span);
    place.owner = &owner;
    place.locals = scope_.locals;
    place.depth = scope_.depth;
    return &place;
}

void Closer::name(const core::Variable* variable, uint32_t position) {
    if (!variable)
        return;
    program_.places[variable] = {Place::Kind::Local, position};
    scope_.locals = &program_.locals.emplace_back(variable, position, scope_.locals);
}

void Closer::noteIrreversible(std::string_view what) {
    if (program_.irreversible.empty())
        program_.irreversible = what;
}

} // namespace lazuli::machines::pired
