// A known function with enough arguments is called directly. Anything else is evaluated and applied.
#include "mcode/lower/lowering.h"

namespace lazuli::mcode {

using namespace core;

// Emits all of an application but its last call, and returns that.
Instruction BodyLowering::prepareCall(const Apply& apply) {
    const Variable* callee = variableOf(*apply.function);
    const Lambda* known = callee ? representations_.functionOf(callee) : nullptr;
    size_t used = 0;
    Operand function;
    if (known && known->parameters.size() <= apply.arguments.size()) {
        Instruction call{Opcode::Call, {}, pass(apply.arguments, known->parameters)};
        if (shared_.takesClosure(callee))
            call.operands.insert(call.operands.begin(), callee->global ? Operand() : boxed(*apply.function));
        call.operands.insert(call.operands.begin(), Operand::ofFunction(shared_.bound[callee].function));
        used = known->parameters.size();
        if (used == apply.arguments.size())
            return call;
        function = boxed(perform(call, apply).front());
    } else {
        function = boxed(evaluate(*apply.function, notIntTagBits));
    }
    while (true) {
        Instruction call{Opcode::Apply, {}, {function}};
        for (; used < apply.arguments.size() && call.operands.size() <= runtime::maxApplied; ++used)
            call.operands.push_back(boxed(*apply.arguments[used]));
        if (used == apply.arguments.size())
            return call;
        function = boxed(perform(call, apply).front());
    }
}

std::vector<Held> BodyLowering::perform(const Instruction& call, const Apply& apply) {
    if (call.opcode == Opcode::Apply)
        return {Held::ofValue(build_.compute(Opcode::Apply, Type::Value, call.operands))};
    const std::vector<Type>& types = shared_.module.functions[call.operands.front().index].results;
    std::vector<Held> values;
    for (const Operand& result : build_.emit(Opcode::Call, types, call.operands))
        values.push_back(heldAs(representations_.ofResult(variableOf(*apply.function), values.size()), result));
    return values;
}

void BodyLowering::lowerCall(const Apply& apply, const Destination& to) {
    Instruction call = prepareCall(apply);
    bool direct = call.opcode == Opcode::Call;
    const Function* callee = direct ? &shared_.module.functions[call.operands.front().index] : nullptr;
    if (to.kind == Destination::Return) {
        if (direct && call.operands.front().index == body_.id) {
            size_t skipped = body_.variable->global && shared_.takesClosure(body_.variable) ? 2 : 1;
            return build_.end(Opcode::Jump, {call.operands.begin() + skipped, call.operands.end()}, {loop_});
        }
        if (direct ? sameResultShape(function_, *callee) : function_.results[0] == Type::Value)
            return build_.end(direct ? Opcode::TailCall : Opcode::TailApply, std::move(call.operands));
    }
    if (to.kind == Destination::Update && (!direct || callee->results[0] == Type::Value)) {
        Operand result = build_.compute(call.opcode, Type::Value, std::move(call.operands), 1);
        return build_.end(Opcode::Redirect, {self_, result});
    }
    deliver(perform(call, apply), to);
}

} // namespace lazuli::mcode
