// The steps of runtime/protocol.h as LLVM IR, and the stamps of a profile.
#include "native/emit/function_emitter.h"
#include "runtime/protocol.h"

namespace lazuli::native {

using namespace mcode;
using runtime::Registers;
namespace protocol = runtime::protocol;

// The protocol's target. Where `protocol::Direct` computes a word, this writes the line that will, and has its name.
struct FunctionEmitter::Target {
    struct Flag {
        Text name;
    };
    struct Word {
        FunctionEmitter* out;
        Text name;

        Word operator+(runtime::Word number) const { return {out, out->let("add i64 {}, {}", name, number)}; }
        Word operator&(runtime::Word bits) const { return {out, out->let("and i64 {}, {}", name, bits)}; }
        Word operator-(const Word& other) const { return {out, out->let("sub i64 {}, {}", name, other.name)}; }
        Flag operator==(runtime::Word bits) const { return {out->let("icmp eq i64 {}, {}", name, bits)}; }
        Flag operator>=(const Word& other) const { return {out->let("icmp uge i64 {}, {}", name, other.name)}; }
    };
    struct Pointer {
        FunctionEmitter* out;
        Text name;

        Pointer operator+(size_t words) const {
            return {out, out->let("getelementptr i64, ptr {}, i64 {}", name, words)};
        }
        Flag operator>(const Pointer& other) const { return {out->let("icmp ugt ptr {}, {}", name, other.name)}; }
    };

    FunctionEmitter& out;
    // Where the function goes on after the step. With no such label, a step's word is the function's result.
    Text done;
    // The blocks that go there, and the word that each brings.
    std::vector<Text> from, brought;

    Word use(const Operand& operand) { return {&out, out.use(operand)}; }
    Pointer pointer(const Text& name) { return {&out, name}; }

    Word read(runtime::Word Registers::* field) { return {&out, out.let("load i64, ptr {}", placeOf(field))}; }
    Pointer read(runtime::Word* Registers::* field) { return {&out, out.let("load ptr, ptr {}", placeOf(field))}; }
    Word wordOf(const Pointer& pointer) { return {&out, out.let("ptrtoint ptr {} to i64", pointer.name)}; }
    Word load(const Word& object, int64_t offset) { return {&out, out.load(object.name, offset)}; }
    void store(const Word& object, int64_t offset, const Word& word) { out.store(object.name, offset, word.name); }
    void store(const Word& object, int64_t offset, runtime::Word bits) {
        out.store(object.name, offset, std::to_string(bits));
    }
    void tailCall(protocol::Routine routine, const Word& self) {
        out.tailCall(out.part_.runtimeCode(routine.name), {self.name});
    }

    template <typename No>
    void branch(const Flag& test, const auto& yes, const No& no, std::string_view weights = "") {
        Text ifYes = labelFor(yes), ifNo = labelFor(no);
        out.line("br i1 {}, label %{}, label %{}{}", test.name, ifYes, ifNo, weights);
        bool shortFirst = std::is_same_v<No, Word> && weights.empty(); // with no weights, LLVM goes by the order
        if (shortFirst)
            writeArm(ifNo, no);
        writeArm(ifYes, yes);
        if (!shortFirst)
            writeArm(ifNo, no);
    }
    void rarely(const Flag& test, const auto& yes, const auto& no) { branch(test, yes, no, ", !prof !0"); }

private:
    Text placeOf(auto Registers::* field) {
        static constexpr Registers any{};
        return out.part_.registerField(std::bit_cast<size_t>(&(any.*field)) - std::bit_cast<size_t>(&any));
    }

    Text labelFor(const auto&) { return out.fresh("step"); }
    Text labelFor(const Word& word) {
        if (done.empty())
            return out.fresh("return");
        from.push_back(out.label_);
        brought.push_back(word.name);
        return done;
    }

    void writeArm(const Text& label, const auto& code) {
        out.startBlock(label);
        code();
    }
    void writeArm(const Text& label, const Word& word) {
        if (label != done)
            writeArm(label, [&] { out.emitReturn({word.name}); });
    }
};

void FunctionEmitter::emitReserve(const Instruction& instruction) {
    Target on{*this, fresh("reserved")};
    auto collect = [&](const Text& roots) {
        state_.heap = let("call ptr {}(ptr {}, ptr {}, i64 {})", part_.external("lz_collect", "ptr", "ptr, ptr, i64"),
                          state_.heap, roots, instruction.immediate);
    };
    on.rarely(
        protocol::lacksRoom(on, on.pointer(state_.heap), instruction.immediate),
        [&] { detour(instruction, on.from, on.done, collect); }, Target::Word());
}

void FunctionEmitter::emitAllocate(const Instruction& instruction) {
    Target on{*this};
    Target::Pointer heap = on.pointer(state_.heap);
    auto tag = runtime::Tag(instruction.operands[0].bits);
    define(instruction.results.front(), protocol::allocate(on, heap, tag, instruction.immediate).name);
    state_.heap = heap.name;
}

// A thunk that has been evaluated since it was stored is common enough to be handled without touching the frame.
void FunctionEmitter::emitEval(const Instruction& instruction) {
    Target on{*this, fresh("evaluated")};
    Target::Word value = on.use(instruction.operands.front());
    Text computed, slow;
    protocol::evaluate(on, value, instruction.immediate, [&](const Target::Word& header) {
        slow = detour(instruction, on.from, on.done, [&](const Text& roots) {
            computed = callStandard(let("load ptr, ptr {}", address(header.name, 0)), roots, {value.name});
        });
    });
    Text inputs;
    for (size_t i = 0; i < on.from.size(); ++i)
        inputs += fmt::format("[{}, %{}], ", on.brought[i], on.from[i]);
    define(instruction.results.front(), let("phi i64 {}[{}, %{}]", inputs, computed, slow));
}

void FunctionEmitter::emitTailEval(const Instruction& instruction) {
    Target on{*this};
    protocol::tailEvaluate(on, on.use(instruction.operands.front()));
}

void FunctionEmitter::emitBlackHole(const Instruction& instruction) {
    Target on{*this};
    Target::Word thunk = on.use(instruction.operands[0]);
    protocol::blackHole(on, thunk, on.use(instruction.operands[1]));
    if (part_.module.catches)
        protocol::noteFrame(on, thunk, on.pointer("%roots"));
}

void FunctionEmitter::emitUpdate(const Instruction& instruction) {
    Target on{*this};
    Target::Word thunk = on.use(instruction.operands[0]), value = on.use(instruction.operands[1]);
    if (instruction.opcode == Opcode::Update)
        protocol::update(on, thunk, value);
    else
        protocol::redirect(on, thunk, value);
}

FunctionEmitter::Text FunctionEmitter::stampOf(const Text& object) {
    Text stamps = let("load ptr, ptr {}", part_.registerField(offsetof(Registers, stamps)));
    return let("getelementptr i32, ptr {}, i64 {}", stamps, let("lshr i64 {}, 3", object));
}

// The store is volatile because another thread samples it.
void FunctionEmitter::emitCharge(const Text& account) {
    Text narrow = let("trunc i64 {} to i32", account);
    line("store volatile i32 {}, ptr {}", narrow, part_.registerField(offsetof(Registers, account)));
    if (function_.managed)
        line("store i32 {}, ptr {}", narrow, stampOf(let("ptrtoint ptr {} to i64", state_.heap)));
}

void FunctionEmitter::emitCharged(const Instruction& instruction) {
    Text place = instruction.operands.empty() ? part_.registerField(offsetof(Registers, account))
                                              : stampOf(use(instruction.operands.front()));
    define(instruction.results.front(), let("zext i32 {} to i64", let("load i32, ptr {}", place)));
}

} // namespace lazuli::native
