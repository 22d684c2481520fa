// From closed terms to code.
#pragma once

#include "machines/pired/closing.h"

namespace lazuli::machines::pired {

struct Code {
    std::vector<Instruction> instructions;
    std::vector<const Block*> layout; // in order of address
    size_t listed = 0;                // the blocks after so many are the machine's own ways out, and have no labels

    std::vector<const Block*> applying; // for each n, `AP n; RTC`
    const Block* returning = nullptr;   // `RTF`
    const Block* exiting = nullptr;     // `EXIT`

    std::deque<Block> blocks;

    bool contains(const Instruction* address) const {
        return address >= instructions.data() && address < instructions.data() + instructions.size();
    }
    const Block& blockOf(const Instruction* address) const;
};

// Figure 4, and if `optimising` section 6. It gives the descriptors their entries and exits.
void compile(ClosedProgram& program, bool optimising, Code& code);

// The rewritings of section 6 that look only at instructions.
void optimise(std::vector<Instruction>& block);

} // namespace lazuli::machines::pired
