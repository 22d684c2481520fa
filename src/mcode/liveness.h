#pragma once

#include "mcode/ir.h"

#include <functional>

namespace lazuli::mcode {

// Which registers of a function will still be read. Each list is in ascending order.
class Liveness {
public:
    using Registers = std::vector<Register>;
    enum class Of : uint8_t { Values, All };

    // `pinned` counts as read at the end of every block.
    Liveness(const Function& function, Of which, std::optional<Register> pinned = std::nullopt);

    // The block's parameters aside.
    const Registers& liveIn(BlockId id) const { return liveIn_[id]; }

    // For each instruction of the block, those that are live across it. The list is empty unless it is `wanted`.
    std::vector<Registers> across(const Block& block, const std::function<bool(const Instruction&)>& wanted) const;

private:
    void forEachUse(const Instruction& instruction, auto visit) const;

    const Function& function_;
    Of which_;
    std::optional<Register> pinned_;
    std::vector<Registers> liveIn_;
};

} // namespace lazuli::mcode
