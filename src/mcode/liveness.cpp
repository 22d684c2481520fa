// In SSA form a register is live from each use back along every path to its one definition, so no fixed point is
// needed.
#include "mcode/liveness.h"

#include <algorithm>
#include <set>

namespace lazuli::mcode {

void Liveness::forEachUse(const Instruction& instruction, auto visit) const {
    for (const auto* operands : {&instruction.operands, &instruction.roots})
        for (const Operand& operand : *operands)
            if (operand.isRegister() && (which_ == Of::All || function_.typeOf(operand) == Type::Value))
                visit(operand.index);
}

Liveness::Liveness(const Function& function, Of which, std::optional<Register> pinned)
    : function_(function), which_(which), pinned_(pinned), liveIn_(function.blocks.size()) {
    std::vector<std::vector<BlockId>> predecessors(function.blocks.size());
    std::vector<BlockId> definedIn(function.registers.size());
    std::vector<std::pair<Register, BlockId>> pending;
    for (BlockId id = 0; id < function.blocks.size(); ++id) {
        const Block& block = function.blocks[id];
        for (Register parameter : block.parameters)
            definedIn[parameter] = id;
        if (pinned && !block.instructions.empty())
            pending.emplace_back(*pinned, id);
        for (const Instruction& instruction : block.instructions) {
            for (Register result : instruction.results)
                definedIn[result] = id;
            forEachUse(instruction, [&](Register used) { pending.emplace_back(used, id); });
            for (BlockId target : instruction.targets)
                predecessors[target].push_back(id);
        }
    }
    // One register is finished before the next is begun, so a block that has it has it last.
    std::erase_if(pending, [&](auto use) { return use.second == definedIn[use.first]; });
    std::ranges::sort(pending, std::greater());
    while (!pending.empty()) {
        auto [index, id] = pending.back();
        pending.pop_back();
        if (id == definedIn[index] || (!liveIn_[id].empty() && liveIn_[id].back() == index))
            continue;
        liveIn_[id].push_back(index);
        for (BlockId predecessor : predecessors[id])
            pending.emplace_back(index, predecessor);
    }
}

std::vector<Liveness::Registers> Liveness::across(const Block& block,
                                                  const std::function<bool(const Instruction&)>& wanted) const {
    std::vector<Registers> lists(block.instructions.size());
    if (std::ranges::none_of(block.instructions, std::ref(wanted)))
        return lists;
    std::set<Register> live;
    if (pinned_)
        live.insert(*pinned_);
    for (BlockId target : block.instructions.back().targets)
        live.insert(liveIn_[target].begin(), liveIn_[target].end());
    for (size_t i = lists.size(); i-- > 0;) {
        const Instruction& instruction = block.instructions[i];
        for (Register result : instruction.results)
            live.erase(result);
        if (wanted(instruction))
            lists[i].assign(live.begin(), live.end());
        forEachUse(instruction, [&](Register used) { live.insert(used); });
    }
    return lists;
}

} // namespace lazuli::mcode
