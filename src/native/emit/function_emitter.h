// One function's LLVM IR. The files beside this one each implement a section of the class.
#pragma once

#include "native/emit/part.h"
#include "runtime/protocol.h"

#include <fmt/core.h>

namespace lazuli::native {

class FunctionEmitter {
public:
    FunctionEmitter(Part& part, mcode::FunctionId id);
    std::string emit();

private:
    using Operand = mcode::Operand;
    using Instruction = mcode::Instruction;
    using Text = std::string;

    // Where the moving parts are at one point of the code. A collection renames every Value register, so each is in
    // an LLVM value, in a slot of the root stack, or both; it is stored and loaded no sooner than it must be.
    struct State {
        Text heap;
        std::map<mcode::Register, Text> values;
        std::vector<std::optional<Operand>> slots; // nothing where the content is stale
    };
    // A block that several edges lead to. Its φs are written last, when all their inputs are known.
    struct Merge {
        size_t section = 0;
        std::vector<Text> phis; // the heap pointer if any, the parameters, then the live-in values
    };

    template <typename... Arguments>
    void line(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        sections_.back().append("  ").append(fmt::format(format, std::forward<Arguments>(arguments)...)) += '\n';
    }
    // A line that defines a new LLVM value, whose name is returned.
    template <typename... Arguments>
    Text let(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        Text name = fresh("%t");
        line("{} = {}", name, fmt::format(format, std::forward<Arguments>(arguments)...));
        return name;
    }
    Text fresh(std::string_view hint) { return Text(hint) + std::to_string(++names_); }
    void startBlock(const Text& label);

    // blocks.cpp
    Text header();
    void emitBlock(mcode::BlockId id, State state);
    void emitBranch(const Instruction& instruction);
    void goTo(mcode::BlockId target, const std::vector<Operand>& arguments);
    Merge& mergeFor(mcode::BlockId target);

    // instructions.cpp
    void emit(const Instruction& instruction);
    Text computePure(const Instruction& instruction);
    Text address(const Text& word, int64_t offset);
    Text load(const Text& word, int64_t offset) { return let("load i64, ptr {}", address(word, offset)); }
    void store(const Text& word, int64_t offset, const Text& value) {
        line("store i64 {}, ptr {}", value, address(word, offset));
    }

    // frame.cpp
    Text use(const Operand& operand);
    Text typed(const Operand& operand) {
        return fmt::format("{} {}", llvmType(function_.typeOf(operand)), use(operand));
    }
    void define(mcode::Register index, Text value);
    Text slot(size_t index);
    // Stores the roots, then `onTop` if given, and returns the top of the stack.
    Text pushRoots(const std::vector<Operand>& roots, std::optional<runtime::Value> onTop = std::nullopt);
    void forgetValues() { state_.values.clear(); }
    // Emits `slowPath`, which may collect, and rejoins the edges in `from`, on which the state is the current one.
    template <typename SlowPath>
    Text detour(const Instruction& instruction, const std::vector<Text>& from, const Text& done, SlowPath slowPath) {
        State before = keepOnly(instruction.roots);
        // Only a thunk that is not updated can end as a function does, and look for an update frame.
        bool looks = part_.module.byName && instruction.roots.empty();
        slowPath(
            pushRoots(instruction.roots, looks ? std::optional(runtime::protocol::topOfFrame(false)) : std::nullopt));
        return rejoin(std::move(before), from, done);
    }
    State keepOnly(const std::vector<Operand>& roots);
    Text rejoin(State before, const std::vector<Text>& from, const Text& done);

    // heap.cpp
    struct Target;
    void emitReserve(const Instruction& instruction);
    void emitAllocate(const Instruction& instruction);
    void emitEval(const Instruction& instruction);
    void emitTailEval(const Instruction& instruction);
    void emitBlackHole(const Instruction& instruction);
    void emitUpdate(const Instruction& instruction);
    Text stampOf(const Text& object);
    void emitCharge(const Text& account);
    void emitCharged(const Instruction& instruction);

    // calls.cpp
    void emitCall(const Instruction& instruction);
    void emitApply(const Instruction& instruction);
    void emitRuntimeCall(const Instruction& instruction);
    void emitReturn(const std::vector<Text>& values);
    Text arguments(const Prototype& prototype, const Text& roots, const std::vector<Text>& words,
                   const std::vector<Text>& doubles = {});
    void tailCall(const Text& code, const std::vector<Text>& words, const std::vector<Text>& doubles = {});
    // Calls code that gives one word, and returns that.
    Text callStandard(const Text& code, const Text& roots, const std::vector<Text>& words);
    Text overflowSlot(size_t index);

    Part& part_;
    mcode::FunctionId id_;
    const mcode::Function& function_;
    const Prototype& prototype_;
    Text resultType_;

    std::vector<Text> sections_;
    Text label_; // of the LLVM block being written
    size_t names_ = 0;
    State state_;
    std::vector<Text> others_; // the registers that are not Values, which never move
    std::vector<uint32_t> predecessors_;
    std::map<mcode::BlockId, Merge> merges_;
    std::vector<std::pair<mcode::BlockId, State>> pending_;
};

} // namespace lazuli::native
