// One M-code instruction at a time. Every word is an i64, and becomes a pointer only to be loaded or stored through.
#include "native/emit/function_emitter.h"
#include "runtime/abi.h"

namespace lazuli::native {

using namespace mcode;

FunctionEmitter::Text FunctionEmitter::address(const Text& word, int64_t offset) {
    Text pointer = let("inttoptr i64 {} to ptr", word);
    return offset == 0 ? pointer : let("getelementptr i8, ptr {}, i64 {}", pointer, offset);
}

void FunctionEmitter::emit(const Instruction& instruction) {
    const std::vector<Operand>& operands = instruction.operands;
    switch (instruction.opcode) {
    case Opcode::Store: {
        Text value = typed(operands[1]);
        return line("store {}, ptr {}", value, address(use(operands[0]), instruction.immediate));
    }
    case Opcode::Allocate: return emitAllocate(instruction);
    case Opcode::BlackHole: return emitBlackHole(instruction);
    case Opcode::Spend: {
        Text fuel = part_.registerField(offsetof(runtime::Registers, fuel));
        Text left = let("sub i64 {}, {}", let("load i64, ptr {}", fuel), instruction.immediate);
        line("store i64 {}, ptr {}", left, fuel);
        Text expect = part_.external("llvm.expect.i1", "i1", "i1, i1");
        return define(instruction.results.front(),
                      let("call i1 {}(i1 {}, i1 false)", expect, let("icmp slt i64 {}, 0", left)));
    }
    case Opcode::Charge: return emitCharge(use(operands[0]));
    case Opcode::Charged: return emitCharged(instruction);
    case Opcode::Reserve: return emitReserve(instruction);
    case Opcode::Eval: return emitEval(instruction);
    case Opcode::Call:
    case Opcode::TailCall: return emitCall(instruction);
    case Opcode::Apply:
    case Opcode::TailApply: return emitApply(instruction);
    case Opcode::Runtime:
    case Opcode::Fail: return emitRuntimeCall(instruction);
    case Opcode::Jump: return goTo(instruction.targets.front(), operands);
    case Opcode::Branch:
    case Opcode::Switch: return emitBranch(instruction);
    case Opcode::Return: {
        std::vector<Text> values;
        values.reserve(operands.size());
        for (const Operand& operand : operands)
            values.push_back(use(operand));
        return emitReturn(values);
    }
    case Opcode::TailEval: return emitTailEval(instruction);
    case Opcode::Update:
    case Opcode::Redirect: return emitUpdate(instruction);
    case Opcode::Unreachable: return line("unreachable");
    default: return define(instruction.results.front(), computePure(instruction));
    }
}

FunctionEmitter::Text FunctionEmitter::computePure(const Instruction& instruction) {
    const std::vector<Operand>& operands = instruction.operands;
    auto comparison = [&](const char* ofWords, const char* ofDoubles) {
        bool real = function_.typeOf(operands[0]) == Type::Double;
        return let("{} {} {}, {}", real ? "fcmp" : "icmp", real ? ofDoubles : ofWords, typed(operands[0]),
                   use(operands[1]));
    };
    switch (instruction.opcode) {
    case Opcode::FNegate: return let("fneg {}", typed(operands[0]));
    case Opcode::ToDouble: return let("sitofp {} to double", typed(operands[0]));
    case Opcode::ToWord:
        return let("call i64 {}({})", part_.external("llvm.fptosi.sat.i64.f64", "i64", "double"), typed(operands[0]));
    case Opcode::Math: {
        bool binary = operands.size() == 3;
        Text function = part_.external(operands[0].name.text(), "double", binary ? "double, double" : "double",
                                       "willreturn memory(none)");
        return let("call double {}({}{})", function, typed(operands[1]), binary ? ", " + typed(operands[2]) : "");
    }
    case Opcode::Equal: return comparison("eq", "oeq");
    case Opcode::NotEqual: return comparison("ne", "une");
    case Opcode::Less: return comparison("slt", "olt");
    case Opcode::LessEqual: return comparison("sle", "ole");
    case Opcode::Below: return comparison("ult", "");
    case Opcode::Select: return let("select {}, {}, {}", typed(operands[0]), typed(operands[1]), typed(operands[2]));
    case Opcode::Move: return use(operands[0]);
    case Opcode::Load:
        return let("load {}, ptr {}", llvmType(function_.registers[instruction.results.front()]),
                   address(use(operands[0]), instruction.immediate));
    default: // M-code spells its binary operations as LLVM does.
        return let("{} {}, {}", mnemonic(instruction.opcode), typed(operands[0]), use(operands[1]));
    }
}

} // namespace lazuli::native
