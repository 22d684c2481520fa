// How each form is evaluated, and its value reaches its destination.
#include "mcode/open/lowering.h"

namespace lazuli::mcode::open {

using namespace core;

void BodyLowering::lower(const Expr& expr, const Destination& to) {
    if (expr.is<Name>() || shared_.isImmediate(expr))
        return deliver(delay(expr), !expr.is<Name>(), to);
    switch (expr.kind) {
    case ExprKind::Construct: return lowerConstruct(expr.to<Construct>(), to);
    case ExprKind::Primitive: return lowerPrimitive(expr.to<Primitive>(), to);
    case ExprKind::Apply: return lowerCall(expr.to<Apply>(), to);
    case ExprKind::If: return lowerIf(expr.to<If>(), to);
    case ExprKind::Match: return lowerMatch(expr.to<Match>(), to);
    default: return lowerLet(expr.to<Let>(), to);
    }
}

Operand BodyLowering::evaluate(const Expr& expr) {
    if (expr.is<Name>())
        return evaluate(delay(expr));
    if (shared_.isImmediate(expr))
        return delay(expr);
    BlockId done = newBlock(1);
    lower(expr, {Destination::Block, done});
    build_.continueIn(done);
    return build_.parameter(done, 0);
}

// No constant of open code is a thunk.
Operand BodyLowering::evaluate(Operand value) {
    return value.isRegister() ? build_.compute(Opcode::Eval, Type::Value, {value}, runtime::TagMask) : value;
}

void BodyLowering::deliver(Operand value, bool evaluated, const Destination& to) {
    evaluated |= !value.isRegister();
    if (to.kind == Destination::Return)
        return build_.end(evaluated ? Opcode::Return : Opcode::TailEval, {value});
    if (to.kind == Destination::Block)
        return build_.end(Opcode::Jump, {evaluated ? value : evaluate(value)}, {to.block});
    if (shared_.code.bare)
        return build_.end(evaluated ? Opcode::Update : Opcode::Redirect, {self_, value});
    if (!update_)
        update_ = newBlock(1);
    build_.end(Opcode::Jump, {value}, {*update_});
}

void BodyLowering::lowerConstruct(const Construct& construct, const Destination& to) {
    Site site{Site::Kind::Operands, &construct};
    Operands fields = evaluateArguments(construct.fields, site, to);
    BlockId aborted = newBlock(1 + fields.size());
    for (size_t i = 0; i < fields.size(); ++i) {
        if (!construct.constructor->strict[i])
            continue;
        fields[i] = evaluate(fields[i]);
        Operands arguments = fields;
        arguments.push_back(fields[i]);
        jumpIfStatus(fields[i], abortedBit, aborted, arguments);
    }
    Operand made = addObject(runtime::LaterTag, shared_.header(*construct.constructor), fields);
    allocate();
    deliver(made, true, to);
    if (!build_.isReached(aborted))
        return;
    build_.continueIn(aborted);
    wait(site, {}, parametersOf(aborted, fields.size()), build_.parameter(aborted, fields.size()), to);
}

void BodyLowering::lowerIf(const If& choice, const Destination& to) {
    Operand condition = evaluate(*choice.condition);
    BlockId waiting = newBlock(1);
    for (bool truth : {true, false}) {
        BlockId other = newBlock(0);
        build_.leaveIf(build_.flag(Opcode::NotEqual, condition, runtime::Value::ofBool(truth).bits), other);
        if (rules_.countsAll())
            spend(1, waiting, {intOperand(truth)});
        lower(truth ? *choice.then : *choice.otherwise, to);
        build_.continueIn(other);
    }
    build_.end(Opcode::Jump, {condition}, {waiting});
    build_.continueIn(waiting);
    Variables used = shared_.free.of(std::array{choice.then, choice.otherwise});
    wait({Site::Kind::Operands, &choice, 0, used}, {}, {condition}, build_.parameter(waiting, 0), to);
}

void BodyLowering::lowerLet(const Let& let, const Destination& to) {
    if (!bindsOneVariable(let.group))
        return lowerGroup(let, to);
    const Binding& binding = let.group.bindings.front();
    const Variable* variable = binding.variable;
    BlockId waiting = newBlock(1);
    Operand value = shared_.bound[variable].value;
    if (rules_.strategy == Strategy::Value && isAwaited(binding)) {
        value = evaluate(*binding.value);
        jumpIfStatus(value, abortedBit, waiting, {value});
    } else if (!shared_.code.statics.contains(variable)) {
        value = delay(*binding.value, variable->name);
    }
    if (!rules_.typed && rules_.countsAll())
        spend(1, waiting, {intOperand(0)});
    shared_.bound[variable] = {value, isFunction(*binding.value) ? binding.value : nullptr};
    receive({{variable, value}});
    lower(*let.body, to);

    if (!build_.isReached(waiting))
        return;
    build_.continueIn(waiting);
    Variables used = shared_.free.of(*let.body);
    std::erase(used, variable);
    wait({Site::Kind::Operands, &let, 0, used}, {}, {value}, build_.parameter(waiting, 0), to);
}

void BodyLowering::lowerGroup(const Let& let, const Destination& to) {
    Operands nodes = describeGroup(let.group);
    allocate();
    Received received;
    for (const Binding& binding : let.group.bindings)
        forEachVariable(
            binding, [&](const Variable* variable) { received.emplace_back(variable, shared_.bound[variable].value); });
    receive(received);
    if (rules_.strategy == Strategy::Value)
        return lowerAfterBindings(let, nodes, to);
    lower(*let.body, to);
}

void BodyLowering::lowerAfterBindings(const Let& let, const Operands& nodes, const Destination& to) {
    Operands awaited;
    for (size_t i = 0; i < nodes.size(); ++i)
        if (isAwaited(let.group.bindings[i]))
            awaited.push_back(nodes[i]);
    if (awaited.empty())
        return lower(*let.body, to);
    BlockId aborted = newBlock(2);
    for (size_t i = 0; i < awaited.size(); ++i) {
        Operand value = evaluate(awaited[i]);
        jumpIfStatus(value, abortedBit, aborted, {intOperand(i), value});
    }
    lower(*let.body, to);
    build_.continueIn(aborted);
    wait({Site::Kind::Await, &let, 0, shared_.free.of(*let.body)}, build_.parameter(aborted, 0), awaited,
         build_.parameter(aborted, 1), to);
}

} // namespace lazuli::mcode::open
