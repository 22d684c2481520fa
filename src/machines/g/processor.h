// Runs G-code: the transitions of Figure 10, and those of sections 3.2 and 3.7 to 3.9.
#pragma once

#include "machines/g/code.h"
#include "machines/machine.h"
#include "runtime/memory/stacks.h"

namespace lazuli::machines::g {

// An entry of the dump, which the collector reads: the two addresses look like Ints.
struct Saved {
    const Instruction* code;
    runtime::Value* stack; // its bottom
    runtime::Value reach;  // of the code
};

// ⟨c, s, G, D⟩ and the value stack, as the monitor sees them. S is the newest part of the program's root stack.
struct State {
    const Instruction* instruction;
    bool unwinding; // the instruction has led to UNWIND
    std::span<const runtime::Value> stack, values;
    std::span<const Saved> dump;
};

class Processor {
public:
    Processor(const Machine& machine, Code& code, bool typed);

    runtime::Value start(runtime::Mutator& mutator, Monitor* monitor);
    const State& state() const { return state_; }

    // For the runtime. Each runs the machine on top of whatever it was doing.
    runtime::Value evaluate(runtime::Mutator& mutator, runtime::Value node);
    runtime::Value apply(runtime::Mutator& mutator, runtime::Value function, runtime::Value argument);

    runtime::Site siteOf(Span span) const { return machine_.constants.siteOf(span); }

private:
    template <bool Watched>
    class Run;

    runtime::Value run(runtime::Mutator& mutator, const Instruction* code, std::initializer_list<runtime::Value> stack);

    const Machine& machine_;
    Code& code_;
    bool typed_;
    Global entry_{}; // MKAP; EVAL
    Monitor* monitor_ = nullptr;
    runtime::RootStack* values_ = nullptr;
    runtime::RootStack* dump_ = nullptr;
    State state_{};
};

} // namespace lazuli::machines::g
