#include "mcode/passes/passes.h"

namespace lazuli::mcode {
namespace {

using Callers = std::vector<std::vector<FunctionId>>;

void spreadToCallers(Module& module, const Callers& callers, bool Function::* property) {
    std::vector<FunctionId> pending;
    for (FunctionId id = 0; id < module.functions.size(); ++id)
        if (module.functions[id].*property)
            pending.push_back(id);
    while (!pending.empty()) {
        FunctionId callee = pending.back();
        pending.pop_back();
        for (FunctionId caller : callers[callee]) {
            if (!(module.functions[caller].*property))
                pending.push_back(caller);
            module.functions[caller].*property = true;
        }
    }
}

void simplifyEnding(const Module& module, Function& function, std::vector<Instruction>& instructions) {
    Instruction& last = instructions.back();
    if (last.opcode == Opcode::TailCall) {
        // A pure function cannot lead back to a managed one, so this call is in no cycle and need not be a jump.
        const Function& callee = module.functions[last.operands.front().index];
        if (callee.managed == function.managed)
            return;
        Instruction ending{Opcode::Return};
        last.opcode = Opcode::Call;
        for (Type type : callee.results) {
            last.results.push_back(function.registers.size());
            function.registers.push_back(type);
            ending.operands.push_back(Operand::ofRegister(last.results.back()));
        }
        instructions.push_back(std::move(ending));
    } else if (last.opcode == Opcode::Redirect && instructions.size() > 1) {
        Instruction& call = instructions[instructions.size() - 2];
        if (call.opcode == Opcode::Call && call.immediate &&
            !module.functions[call.operands.front().index].endsInEval) {
            call.immediate = 0;
            last.opcode = Opcode::Update;
        }
    }
}

} // namespace

void findEffects(Module& module) {
    Callers callers(module.functions.size());
    Callers tailCallers(module.functions.size());
    for (FunctionId id = 0; id < module.functions.size(); ++id) {
        Function& function = module.functions[id];
        function.managed = function.kind != Function::Kind::Worker;
        function.endsInEval = false;
        for (const Block& block : function.blocks) {
            for (const Instruction& instruction : block.instructions) {
                Opcode opcode = instruction.opcode;
                if (opcode == Opcode::TailCall)
                    tailCallers[instruction.operands.front().index].push_back(id);
                if (opcode == Opcode::TailCall || opcode == Opcode::Call)
                    callers[instruction.operands.front().index].push_back(id);
                else if (opcode == Opcode::TailApply || opcode == Opcode::TailEval)
                    function.managed = function.endsInEval = true;
                else
                    function.managed |= needsRoots(module, instruction);
            }
        }
    }
    spreadToCallers(module, callers, &Function::managed);
    spreadToCallers(module, tailCallers, &Function::endsInEval);

    for (Function& function : module.functions)
        for (Block& block : function.blocks)
            if (!block.instructions.empty())
                simplifyEnding(module, function, block.instructions);
}

} // namespace lazuli::mcode
