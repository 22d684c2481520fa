// The shape of a body: how it is entered, and how each expression's value reaches its destination.
#include "mcode/lower/lowering.h"
#include "runtime/protocol.h"

namespace lazuli::mcode {

using namespace core;

namespace {

// A name may have been substituted from anywhere.
Account accountOf(const Expr& expr) {
    return expr.is<Name>() ? inherited : expr.account;
}

} // namespace

BodyLowering::BodyLowering(ModuleLowering& shared, const Body& body)
    : shared_(shared), data_(shared.data), representations_(shared.representations), body_(body),
      function_(shared.module.functions[body.id]), build_(function_) {}

Function BodyLowering::run() {
    Branch whole(*this);
    Builder::Charging charging(build_, accountOf(*body_.value));
    function_.inHeap = body_.variable && !body_.variable->global;
    enter();
    if (const auto* lambda = body_.value->as<Lambda>()) {
        Destination to{Destination::Return};
        for (size_t i = 0; i < lambda->results; ++i)
            to.results.push_back(representations_.ofResult(body_.variable, i));
        lower(*lambda->body, to);
    } else {
        lower(*body_.value, {updates() ? Destination::Update : Destination::Return, {Representation::Evaluated}});
    }
    if (update_) {
        build_.continueIn(*update_);
        build_.end(Opcode::Update, {self_, build_.parameter(*update_, 0)});
    }
    return std::move(function_);
}

bool BodyLowering::updates() const {
    bool readsWorld = body_.value->is<Primitive>() && body_.value->to<Primitive>().operands.empty();
    return function_.kind == Function::Kind::Thunk && (!shared_.module.byName || readsWorld);
}

// Everything is read out of the closure first: a thunk is about to be overwritten, and a function must not keep
// alive what it has finished with.
void BodyLowering::enter() {
    BlockId entry = build_.newBlock();
    const auto* lambda = body_.value->as<Lambda>();
    if (!lambda || shared_.takesClosure(body_.variable))
        self_ = build_.addParameter(entry, Type::Value);
    std::vector<Operand> arguments;
    if (lambda) {
        loop_ = build_.newBlock();
        if (!body_.variable->global) {
            arguments.push_back(self_);
            self_ = build_.addParameter(loop_, Type::Value);
        }
        for (const Variable* parameter : lambda->parameters) {
            Representation representation = representations_.of(parameter);
            arguments.push_back(build_.addParameter(entry, typeOf(representation)));
            bind(parameter, heldAs(representation, build_.addParameter(loop_, typeOf(representation))));
        }
        build_.end(Opcode::Jump, std::move(arguments), {loop_});
        build_.continueIn(loop_);
    }
    if (body_.variable && !body_.variable->global)
        bind(body_.variable, {self_, std::nullopt, lambda != nullptr});

    size_t word = 1;
    for (const Capture& capture : body_.captures) {
        if (!capture.type) {
            bind(capture.variable, capture.held);
            continue;
        }
        Operand field = build_.load(*capture.type, self_, lambda ? runtime::FirstTag : runtime::ThunkTag, word++);
        bind(capture.variable,
             heldAs(capture.held.evaluated ? Representation::Evaluated : Representation::Lazy, field));
    }
    if (updates())
        build_.emit(Opcode::BlackHole, {},
                    {self_, Operand::ofStatic(body_.info.index, runtime::protocol::toBlackHole)});
}

void BodyLowering::lower(const Expr& expr, const Destination& to) {
    Builder::Charging charging(build_, accountOf(expr));
    if (const auto* let = expr.as<Let>()) {
        if (let->group.bindings.front().variable->attempted)
            attempt(let->group);
        else
            allocate(let->group);
        lower(*let->body, to);
    } else if (const auto* match = expr.as<Case>()) {
        lowerCase(*match, to);
    } else if (const auto* join = expr.as<Join>()) {
        lowerJoin(*join, to);
    } else if (const auto* jump = expr.as<Jump>()) {
        const ModuleLowering::Bound& label = shared_.bound[jump->label];
        build_.end(Opcode::Jump, pass(jump->arguments, label.join->parameters), {label.label});
    } else if (const auto* apply = expr.as<Apply>()) {
        lowerCall(*apply, to);
    } else if (std::optional<std::vector<Held>> values = compute(expr, to.results)) {
        deliver(*values, to);
    }
}

void BodyLowering::lowerJoin(const Join& join, const Destination& to) {
    BlockId label = build_.newBlock();
    for (const Variable* parameter : join.parameters)
        build_.addParameter(label, typeOf(representations_.of(parameter)));
    shared_.bound[join.label].label = label;
    shared_.bound[join.label].join = &join;
    {
        Branch body(*this);
        lower(*join.body, to);
    }
    if (!build_.isReached(label))
        return;
    build_.continueIn(label);
    for (size_t i = 0; i < join.parameters.size(); ++i)
        bind(join.parameters[i], heldAs(representations_.of(join.parameters[i]), build_.parameter(label, i)));
    lower(*join.target, to);
}

std::vector<Operand> BodyLowering::pass(const std::vector<Expr*>& atoms, const std::vector<Variable*>& parameters) {
    std::vector<Operand> operands;
    for (size_t i = 0; i < parameters.size(); ++i) {
        Representation wanted = representations_.of(parameters[i]);
        if (wanted != Representation::Lazy)
            evaluate(*atoms[i]);
        operands.push_back(wanted == Representation::Double ? unboxed(*atoms[i]) : boxed(*atoms[i]));
    }
    return operands;
}

void BodyLowering::deliver(const std::vector<Held>& values, const Destination& to) {
    if (values.size() == 1 && !values[0].evaluated) {
        if (to.kind == Destination::Update)
            return build_.end(Opcode::Redirect, {self_, *values[0].word});
        if (to.kind == Destination::Return && function_.results[0] == Type::Value)
            return build_.end(Opcode::TailEval, {*values[0].word});
    }
    std::vector<Operand> operands;
    operands.reserve(values.size());
    for (size_t i = 0; i < values.size(); ++i)
        operands.push_back(convert(values[i], to.results[i]));
    if (to.kind == Destination::Return)
        return build_.end(Opcode::Return, std::move(operands));
    if (to.kind == Destination::Update && !update_) {
        update_ = build_.newBlock();
        build_.addParameter(*update_, Type::Value);
    }
    build_.end(Opcode::Jump, std::move(operands), {to.kind == Destination::Update ? *update_ : to.block});
}

std::optional<std::vector<Held>> BodyLowering::compute(const Expr& expr, const std::vector<Representation>& results) {
    Builder::Charging charging(build_, accountOf(expr));
    if (const auto* string = constantOf<String>(expr); string && !shared_.constant(expr)) {
        std::vector<Operand> operands{Operand::ofExternal("lz_string"), Operand::ofText(string->bytes),
                                      Operand::ofWord(string->bytes.text().size()), Operand::ofValue(runtime::nil)};
        return {{Held::ofValue(build_.compute(Opcode::Runtime, Type::Value, std::move(operands)))}};
    }
    if (isAtom(expr))
        return {{held(expr)}};
    if (const auto* apply = expr.as<Apply>())
        return perform(prepareCall(*apply), *apply);
    if (const auto* operation = expr.as<Primitive>()) {
        std::optional<Held> value = primitive(*operation);
        return value ? std::optional(std::vector{*value}) : std::nullopt;
    }
    std::vector<Held> values;
    if (const auto* construct = expr.as<Construct>()) {
        if (!isResults(construct->constructor))
            return {{Held::ofValue(this->construct(*construct))}};
        for (const Expr* field : construct->fields)
            values.push_back(held(*field));
        return values;
    }

    Destination to{Destination::Block, results, build_.newBlock()};
    values.reserve(results.size());
    for (Representation result : results)
        values.push_back(heldAs(result, build_.addParameter(to.block, typeOf(result))));
    {
        Branch inner(*this);
        lower(expr, to);
    }
    if (!build_.isReached(to.block))
        return std::nullopt;
    build_.continueIn(to.block);
    return values;
}

} // namespace lazuli::mcode
