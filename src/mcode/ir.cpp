#include "mcode/ir.h"

#include <algorithm>

namespace lazuli::mcode {

bool needsRoots(const Module& module, const Instruction& instruction) {
    if (instruction.opcode == Opcode::Call)
        return module.functions[instruction.operands.front().index].managed;
    // The program's own message has still to be evaluated; the runtime's need no heap unless they are caught.
    if (instruction.opcode == Opcode::Fail)
        return module.catches || instruction.operands.front().name == "lz_fail";
    return roleOf(instruction.opcode) == Role::Collects;
}

bool sameResultShape(const Function& one, const Function& other) {
    auto sameRegisterFile = [](Type a, Type b) { return (a == Type::Double) == (b == Type::Double); };
    return one.managed == other.managed && std::ranges::equal(one.results, other.results, sameRegisterFile);
}

} // namespace lazuli::mcode
