#include "mcode/passes/passes.h"

namespace lazuli::mcode {
namespace {

// Far below the smallest nursery.
constexpr int64_t mostWordsMerged = 1024;

void merge(const Module& module, Block& block) {
    Instruction* open = nullptr;
    for (Instruction& instruction : block.instructions) {
        if (instruction.opcode != Opcode::Reserve) {
            if (needsRoots(module, instruction))
                open = nullptr;
        } else if (open && open->immediate + instruction.immediate <= mostWordsMerged) {
            open->immediate += instruction.immediate;
            instruction.immediate = 0;
        } else {
            open = &instruction;
        }
    }
    std::erase_if(block.instructions,
                  [](const Instruction& each) { return each.opcode == Opcode::Reserve && each.immediate == 0; });
}

} // namespace

void mergeReserves(Module& module) {
    for (Function& function : module.functions)
        for (Block& block : function.blocks)
            merge(module, block);
}

} // namespace lazuli::mcode
