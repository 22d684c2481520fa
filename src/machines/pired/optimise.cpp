// The rewritings of section 6.
#include "machines/pired/compile.h"

namespace lazuli::machines::pired {
namespace {

using enum Opcode;
using Sort = Descriptor::Kind;

// PUSH_W sf; AP n  ⇒  DELTA sf          PUSH_W p_f; AP n  ⇒  BRA_F p_f
Instruction directCall(const Descriptor& callee) {
    Instruction call{.opcode = BranchF, .number = int32_t(callee.arity), .descriptor = &callee, .label = callee.entry};
    if (callee.kind == Sort::Constructor)
        call.opcode = Make;
    if (callee.kind == Sort::Primitive) {
        call.opcode = Delta;
        call.op = callee.operation.op;
        call.first = callee.arity ? -1 : 0;
        call.last = int8_t(-call.number);
        if (callee.operation.reversed)
            std::swap(call.first, call.last);
    }
    return call;
}

// A conditional reads both frames, since it may have to make a closure of them.
bool readsFrames(const Instruction& instruction) {
    return instruction.opcode == BranchC || (instruction.descriptor && instruction.descriptor->owner);
}

bool usesA(const Instruction& instruction) {
    Opcode opcode = instruction.opcode;
    return opcode == PushAW || opcode == PushAR || opcode == MoveWA || opcode == Fill || opcode == FreeA ||
           readsFrames(instruction);
}

bool usesT(const Instruction& instruction) {
    Opcode opcode = instruction.opcode;
    bool callsMember =
        (opcode == BranchF || opcode == Apply) && instruction.descriptor && instruction.descriptor->lifted;
    return opcode == PushTW || opcode == PushTR || callsMember || readsFrames(instruction);
}

} // namespace

void optimise(std::vector<Instruction>& block) {
    std::vector<Instruction> code;
    for (const Instruction& next : block) {
        if (next.opcode == Apply && next.descriptor && next.descriptor->arity == uint32_t(next.number)) {
            code.back() = directCall(*next.descriptor);
        } else if (next.opcode == FreeA || next.opcode == FreeT) {
            // I; FREE_A n  ⇒  FREE_A n; I, if I does not use A; and so for T
            code.insert(std::find_if(code.rbegin(), code.rend(), next.opcode == FreeA ? usesA : usesT).base(), next);
        } else if (next.opcode == ReturnF && !code.empty() && code.back().opcode == BranchF) {
            // BRA_F p_f; RTF  ⇒  JTAIL_A p_f
            code.back().opcode = JumpTail;
        } else {
            code.push_back(next);
        }
    }
    block = std::move(code);
}

} // namespace lazuli::machines::pired
