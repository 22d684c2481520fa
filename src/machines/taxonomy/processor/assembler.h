// The operations of one block. Pushes are put off until the stacks have to be right, so one that is popped again costs
// nothing, and nor does an entry that a combinator takes only to put it back.
#pragma once

#include "machines/taxonomy/processor/image.h"

namespace lazuli::machines::taxonomy {

class Assembler {
public:
    Register pop(uint8_t stack);
    void push(uint8_t stack, Register value);
    // Makes the stacks what the pushes and pops so far say.
    void settle();
    bool wasLoaded(Register value) const;

    // Returns a new register, for the result.
    Register compute(Op op, std::vector<Register> operands = {});
    void emit(Op op) { drafts_.push_back({op}); }
    void leave(Op op) { settle(), emit(op); }

    // Code that is skipped by `op`. It must not fall through, unless it has no effect on the stacks.
    void unless(Op op, const std::function<void()>& code);
    // A Goto, which `land` completes. The stacks are settled on both ways.
    size_t depart();
    void land(size_t departure);

    const Op* finish(Image& image);

private:
    struct Stack {
        std::vector<Register> taken;  // from the real stack, its top first
        std::vector<Register> pushed; // in their place, and not yet written
    };
    struct Draft {
        Op op;
        std::vector<Register> operands, live;
        bool isDead = false;
    };

    void findLiveness();

    std::array<Stack, stackCount> stacks_;
    std::vector<Draft> drafts_;
    std::vector<bool> loaded_{false}; // for each register
};

} // namespace lazuli::machines::taxonomy
