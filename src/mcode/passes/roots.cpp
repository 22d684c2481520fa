#include "mcode/liveness.h"
#include "mcode/passes/passes.h"

namespace lazuli::mcode {

void findRoots(Module& module) {
    auto collects = [&](const Instruction& instruction) { return needsRoots(module, instruction); };
    for (Function& function : module.functions) {
        // A failure that is caught must find the thunk that it interrupts, even where the thunk's code cannot return.
        bool pins = module.catches && function.kind == Function::Kind::Thunk;
        Liveness liveness(function, Liveness::Of::Values,
                          pins ? std::optional(function.parameters().front()) : std::nullopt);
        for (BlockId id = 0; id < function.blocks.size(); ++id) {
            Block& block = function.blocks[id];
            block.liveIn = liveness.liveIn(id);
            std::vector<Liveness::Registers> live = liveness.across(block, collects);
            for (size_t i = 0; i < live.size(); ++i)
                for (Register index : live[i])
                    block.instructions[i].roots.push_back(Operand::ofRegister(index));
        }
    }
}

} // namespace lazuli::mcode
