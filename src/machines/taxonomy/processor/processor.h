// The one processor of every composition. A closure that is a function or a continuation is a function object, and any
// other closure, or node, a thunk. When the runtime meets one, it enters the machine through the program's glue.
#pragma once

#include "machines/machine.h"
#include "machines/taxonomy/processor/image.h"
#include "runtime/memory/stacks.h"

namespace lazuli::machines::taxonomy {

class Processor {
public:
    Processor(Machine& machine, const Program& program, const Composition& composition, bool watched);

    runtime::Value start(runtime::Mutator& mutator, Monitor* monitor);

    const Image& image() const { return image_; }
    // While the monitor is attending.
    const Instruction& instruction() const { return *instruction_; }
    runtime::Value entered() const { return registers_[selfRegister]; } // at the start of its block
    std::span<const runtime::Value> stack(uint8_t which) const;

    // Null unless the value is a closure or a node.
    static const Block* blockOf(runtime::Value value);

private:
    void define(runtime::Mutator& mutator);
    // Runs the block with these on s, the last on top, and takes its result from there.
    runtime::Result run(const Block& block, runtime::Mutator mutator, std::initializer_list<runtime::Value> operands);
    template <bool Watched>
    runtime::Result execute(const Op* op, runtime::Word* heap, runtime::Value* roots);
    runtime::Word* callRuntime(const Op& op, runtime::Mutator mutator);
    const Op* enterSlowly(const Op& op, runtime::Mutator& mutator);
    void push(uint8_t stack, runtime::Value value) { *stacks_[stack]->top++ = value; }
    size_t depth() const;

    LAZULI_CODE static runtime::Result call(runtime::Word* heap, runtime::Value* roots, runtime::Value self,
                                            runtime::Value argument, runtime::Value, runtime::Value, runtime::Value,
                                            runtime::Value, runtime::Value, runtime::Value);
    LAZULI_CODE static runtime::Result evaluate(runtime::Word* heap, runtime::Value* roots, runtime::Value self);

    Machine& machine_;
    Image image_;
    std::vector<runtime::Value> file_;
    runtime::Value* registers_; // within file_, after the constants
    std::array<runtime::RootStack*, stackCount> stacks_{};
    runtime::Value* definitions_ = nullptr; // at the bottom of the root stack

    Monitor* monitor_ = nullptr;
    const Instruction* instruction_ = nullptr;
};

} // namespace lazuli::machines::taxonomy
