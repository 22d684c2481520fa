// One function from M-code to threaded code.
//
// All functions share one file of registers, so an operand is just an address: of a register, or of a constant. A
// function finds its parameters in the first registers, and may overwrite any. Its caller therefore saves what is live
// on the root stack, as native code does. There are no frames besides, so a tail call is a jump.
#pragma once

#include "mcode/interpreter/image.h"
#include "mcode/liveness.h"

#include <algorithm>
#include <array>

namespace lazuli::mcode::interpreter {

class RegisterFile {
public:
    explicit RegisterFile(const Module& module) {
        for (const Function& function : module.functions)
            size_ = std::max({size_, function.registers.size(), function.results.size()});
        words_.resize(2 * size_);
    }

    Word* slot(size_t index) { return &words_[index]; }
    // These hold words in transit: a call's results after the first, or a long list of arguments.
    Word* spare(size_t index) { return &words_[size_ + index]; }

private:
    size_t size_ = runtime::registerWords;
    std::vector<Word> words_;
};

struct Poller {
    static constexpr uint32_t interval = 4096;

    void (*poll)();
    uint32_t countdown = interval;
};

class Translator {
public:
    // `starts` has the label of each of the module's functions.
    Translator(const Module& module, const Function& function, std::span<const Label> starts, RegisterFile& registers,
               Image& image, Poller& poller, ThreadedCode& code);

    void run();

private:
    using Source = const Word*;
    using Instructions = std::span<const Instruction>;
    using Live = std::span<const Register>;

    struct Copy {
        Word* to;
        Source from;
    };

    // What is on the root stack during a call, from the bottom up.
    struct Frame {
        std::vector<Word*> raw;        // registers that the collector must not follow
        std::vector<Word*> registers;  // the others
        std::vector<Source> constants; // a static root, and the update marker
    };

    // The slow path of a Reserve or an Eval, which is kept out of the way of the fast one.
    struct Detour {
        const Instruction* instruction;
        std::vector<Register> live;
        Label start, resume;
    };

    // An operation on a list of operands is unrolled for each length up to this.
    static constexpr size_t longestList = runtime::registerWords;

    // Calls `use` with a short list that is not empty, as a std::array.
    template <size_t Length = 1, typename Element>
    static void asArray(std::span<const Element> list, auto use) {
        if constexpr (Length < longestList)
            if (list.size() > Length)
                return asArray<Length + 1>(list, use);
        std::array<Element, Length> array;
        std::ranges::copy(list, array.begin());
        use(array);
    }
    template <typename Element>
    static void inPieces(const std::vector<Element>& list, auto use) {
        for (size_t i = 0; i < list.size(); i += longestList)
            asArray(std::span(list).subspan(i, std::min(longestList, list.size() - i)), use);
    }

    Source source(const Operand& operand);
    std::vector<Source> sources(std::span<const Operand> operands);
    Word* result(const Instruction& instruction);

    // blocks.cpp
    void poll();
    void translateBlock(const Block& block);
    size_t translate(Instructions rest, Live live);
    void copy(const std::vector<Copy>& copies);
    void copyAtOnce(std::vector<Copy> copies);
    void goTo(BlockId target);
    void jump(const Instruction& instruction);
    void select(const Instruction& instruction);
    void branch(const Instruction& instruction, auto test);
    size_t condition(Instructions rest, auto test);
    size_t comparison(Instructions rest, auto holds);

    // arithmetic.cpp
    void arithmetic(const Instruction& instruction);
    template <typename Number>
    void unary(const Instruction& instruction, auto compute);
    template <typename Number>
    void binary(const Instruction& instruction, auto compute);

    // heap.cpp
    size_t store(Instructions rest);
    void allocate(const Instruction& instruction);
    void blackHole(const Instruction& instruction);
    void reserve(const Instruction& instruction);
    void evaluate(const Instruction& instruction, Live live);
    void takeDetour(const Detour& detour);
    void tailEvaluate(const Instruction& instruction);
    void update(const Instruction& instruction);
    void charge(const Instruction& instruction);
    void charged(const Instruction& instruction);

    // calls.cpp
    Frame save(const Instruction& instruction, Live live);
    void restore(const Frame& frame);
    void call(const Instruction& instruction, Live live);
    void apply(const Instruction& instruction, Live live);
    void callRuntime(const Instruction& instruction, Live live);
    void giveBack(const Instruction& instruction);

    const Module& module_;
    const Function& function_;
    std::span<const Label> starts_;
    RegisterFile& registers_;
    Image& image_;
    Poller& poller_;
    ThreadedCode& code_;

    Liveness liveness_;                // M-code lists only the Values, and only where a collection can happen
    std::vector<Word*> slots_;         // by register
    std::vector<Label> labels_;        // by block
    std::optional<BlockId> following_; // the block that will be laid out next
    std::vector<Detour> detours_;
};

} // namespace lazuli::mcode::interpreter
