// Liveness of Value registers. In SSA form a register is live from each use back along every path to its one
// definition, so no fixed point is needed.
#include "mcode/passes/passes.h"

#include <ranges>
#include <set>

namespace lazuli::mcode {
namespace {

class Liveness {
public:
    Liveness(const Module& module, Function& function)
        : module_(module), function_(function), predecessors_(function.blocks.size()),
          definedIn_(function.registers.size()), usedIn_(function.registers.size()) {
        // A failure that is caught must find the thunk that it interrupts, even where the thunk's code cannot return.
        if (module.catches && function.kind == Function::Kind::Thunk)
            alwaysLive_ = function.parameters().front();
    }

    void run() {
        for (BlockId id = 0; id < function_.blocks.size(); ++id)
            survey(id);
        for (Register index = 0; index < function_.registers.size(); ++index)
            spread(index);
        for (Block& block : function_.blocks)
            if (!block.instructions.empty())
                fillRoots(block);
    }

private:
    bool isValue(const Operand& operand) const { return function_.typeOf(operand) == Type::Value; }

    void survey(BlockId id) {
        const Block& block = function_.blocks[id];
        for (Register parameter : block.parameters)
            definedIn_[parameter] = id;
        if (alwaysLive_ && !block.instructions.empty())
            usedIn_[*alwaysLive_].push_back(id);
        for (const Instruction& instruction : block.instructions) {
            for (Register result : instruction.results)
                definedIn_[result] = id;
            for (const Operand& operand : instruction.operands)
                if (isValue(operand))
                    usedIn_[operand.index].push_back(id);
            for (BlockId target : instruction.targets)
                predecessors_[target].push_back(id);
        }
    }

    void spread(Register index) {
        for (std::vector<BlockId>& pending = usedIn_[index]; !pending.empty();) {
            BlockId id = pending.back();
            pending.pop_back();
            std::vector<Register>& liveIn = function_.blocks[id].liveIn;
            if (id == definedIn_[index] || (!liveIn.empty() && liveIn.back() == index))
                continue;
            liveIn.push_back(index);
            pending.insert(pending.end(), predecessors_[id].begin(), predecessors_[id].end());
        }
    }

    void fillRoots(Block& block) const {
        std::set<Register> live;
        if (alwaysLive_)
            live.insert(*alwaysLive_);
        for (BlockId target : block.instructions.back().targets)
            live.insert(function_.blocks[target].liveIn.begin(), function_.blocks[target].liveIn.end());
        for (auto& instruction : std::views::reverse(block.instructions)) {
            for (Register result : instruction.results)
                live.erase(result);
            if (needsRoots(module_, instruction))
                for (Register index : live)
                    instruction.roots.push_back(Operand::ofRegister(index));
            for (const Operand& operand : instruction.operands)
                if (isValue(operand))
                    live.insert(operand.index);
        }
    }

    const Module& module_;
    Function& function_;
    std::vector<std::vector<BlockId>> predecessors_;
    std::vector<BlockId> definedIn_;
    std::vector<std::vector<BlockId>> usedIn_;
    std::optional<Register> alwaysLive_;
};

} // namespace

void findRoots(Module& module) {
    for (Function& function : module.functions)
        Liveness(module, function).run();
}

} // namespace lazuli::mcode
