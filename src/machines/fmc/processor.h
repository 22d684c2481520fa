// Running linearised code. The state `f g s1 … sn` is an instruction f, the rest of the code g, and a stack, which is
// the runtime's root stack.
//
// A code address is a static function object, and a closure a chain of cells that each apply one to a value. A
// suspension is a thunk that holds a closure, or just the value if that is known.
#pragma once

#include "machines/fmc/code.h"
#include "machines/machine.h"
#include "machines/primitives.h"

#include <deque>

namespace lazuli::machines::fmc {

class Processor {
public:
    // The blocks hold basic combinators only, and must outlive this.
    Processor(Machine& machine, const Code& code, const Settings& settings);

    runtime::Value start(runtime::Mutator& mutator, Monitor* monitor);

    // While the monitor is attending.
    struct State {
        const Block* block;
        size_t index;
        std::span<const runtime::Value> stack; // the top last
    };
    State state() const;

    // The code that an address stands for, if it is one.
    static const Block* blockAt(runtime::Value value);
    // Its fields are the function and the argument.
    static bool isCell(runtime::Value value);
    // A thunk whose field is a closure, or else a selector's subject.
    static bool isSuspension(runtime::Value value);

private:
    struct Step;

    // What the thunks of one `delay` share. The collector can perform a selection, which is held without a closure.
    struct Suspension {
        runtime::Info info, blackHole;
        const Step* selection = nullptr;
    };

    struct Branch {
        const Shape* shape; // null for a constant
        runtime::Value constant;
        const Step* target;
    };

    // An instruction with its operands looked up.
    struct Step {
        Opcode opcode;
        core::Op op;
        bool isCall; // the first of a function
        uint32_t m, n;
        union {
            runtime::Value value;
            const Step* target;
            const Operation* operation;
            const Shape* shape;
            const Branch* branches; // n of them, and then the way for any other value
            const Suspension* suspension;
        };
        runtime::Site site;
        const Block* block;
    };

    // Loading
    void load(const Block& block, Step* steps);
    void loadBranches(const Instruction& instruction, Step& step);
    const Suspension* suspensionFor(const Instruction& instruction);
    const Block& builtIn(std::string_view name, Instruction instruction);
    runtime::Value addressOf(const Block& block);
    runtime::Value constantOf(const core::Expr& atom);

    // Running
    runtime::Result run(const Step* step, runtime::Word* heap, runtime::Value* base, runtime::Value* top);
    template <bool Watched>
    runtime::Result execute(const Step* step, runtime::Word* heap, runtime::Value* base, runtime::Value* top);
    const Branch& choose(const Step& step, runtime::Value value) const;
    static void tieKnot(runtime::Mutator& mutator, const Step& step);

    // The ways in from the runtime.
    LAZULI_CODE static runtime::Result call(runtime::Word* heap, runtime::Value* roots, runtime::Value self,
                                            runtime::Value argument, runtime::Value, runtime::Value, runtime::Value,
                                            runtime::Value, runtime::Value, runtime::Value);
    LAZULI_CODE static runtime::Result resume(runtime::Word* heap, runtime::Value* roots, runtime::Value self);
    static const runtime::Info addressInfo, cellInfo;

    Machine& machine_;
    Settings settings_;
    std::deque<Block> builtIns_;
    std::deque<std::vector<Step>> steps_;
    std::unordered_map<const Block*, Step*> starts_;
    std::unordered_map<const core::Expr*, runtime::Value> constants_;
    std::deque<Operation> operations_;
    std::deque<std::vector<Branch>> branches_;
    std::deque<Suspension> suspensions_;
    const Step *main_, *id_, *eval_;
    runtime::Value idAddress_, updtAddress_;

    Monitor* monitor_ = nullptr;
    const Step* current_ = nullptr;
    runtime::Value *bottom_ = nullptr, *base_ = nullptr, *top_ = nullptr;
};

} // namespace lazuli::machines::fmc
