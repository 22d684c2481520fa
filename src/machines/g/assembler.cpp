#include "machines/g/assembler.h"

namespace lazuli::machines::g {
namespace {

using enum Opcode;

// The peephole improvement of section 3.9. Its example is MKAP; UPDATE n ⇒ UPDATEAP n, and the other pairs are ours.
std::optional<Instruction> merged(const Instruction& first, const Instruction& second) {
    auto are = [&](Opcode one, Opcode other) { return first.opcode == one && second.opcode == other; };
    if (are(MakeApply, Update))
        return Instruction{UpdateApply, second.m};
    if (are(Box, Update))
        return Instruction{UpdateBasic, second.m};
    if (are(Push, Eval))
        return Instruction{PushEval, first.m};
    if (are(Pop, Unwind))
        return Instruction{Return, first.m};
    if (are(Pop, Pop))
        return Instruction{Pop, first.m + second.m};
    if (are(Slide, Slide) && first.m == second.m)
        return Instruction{Slide, first.m, first.n + second.n};
    return std::nullopt;
}

} // namespace

bool isJump(Opcode opcode) {
    return opcode == Jump || opcode == JumpUnless || opcode == JumpIfZero;
}

bool goesOn(Opcode opcode) {
    return opcode != Unwind && opcode != Return && opcode != TailCall && opcode != Jump && opcode != Case &&
           opcode != End;
}

void Assembler::emit(Instruction instruction) {
    Opcode opcode = instruction.opcode;
    if (!reachable_ || (opcode == Pop && instruction.m == 0) || (opcode == Slide && instruction.n == 0))
        return;
    reachable_ = goesOn(opcode);
    if (isJump(opcode))
        used_[instruction.m] = true;
    if (opcode == Case)
        forEachArm(*instruction.choice, [&](const Choice::Arm& arm) { used_[arm.label] = true; });

    std::vector<Instruction>& code = global_.code;
    if (mergesPairs_ && code.size() > lastLabelled_) {
        if (std::optional<Instruction> pair = merged(code.back(), instruction)) {
            code.pop_back();
            instruction = *pair;
        }
    }
    instruction.owner = &global_;
    code.push_back(instruction);
}

Label Assembler::newLabel() {
    used_.push_back(false);
    global_.labels.push_back(unplaced);
    return used_.size() - 1;
}

void Assembler::place(Label label) {
    if (!used_[label])
        return;
    global_.labels[label] = lastLabelled_ = global_.code.size();
    reachable_ = true;
}

void Assembler::finish() {
    auto targetOf = [&](Label label) { return &global_.code[global_.labels[label]]; };
    for (Instruction& instruction : global_.code) {
        if (isJump(instruction.opcode))
            instruction.target = targetOf(instruction.m);
        if (instruction.opcode == Case)
            forEachArm(*instruction.choice, [&](Choice::Arm& arm) { arm.target = targetOf(arm.label); });
    }
}

} // namespace lazuli::machines::g
