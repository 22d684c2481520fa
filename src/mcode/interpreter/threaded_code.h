// Code as a row of operations. Each is the address of a handler, then the captures of a C++ lambda, which are its
// decoded operands. The handler runs the lambda and tail-calls the next handler, so the heap pointer, the top of the
// root stack and the program counter stay in machine registers, and the machine stack grows only at a real call.
#pragma once

#include "runtime/evaluation/mutator.h"

#include <bit>
#include <cstring>
#include <deque>
#include <vector>

namespace lazuli::mcode::interpreter {

using runtime::Result;
using runtime::Value;
using runtime::Word;

using Code = const Word*;
using Label = Code*; // filled in when the code is finished

using runtime::FunctionCode;
using runtime::ThunkCode;
using runtime::protocol::Exit;

// The two sides of a guaranteed tail call must have one type. So a handler has that of a thunk's code, and is given the
// address of its operation in place of a thunk. A function's code has another type, and a call through a cast would be
// undefined: to and from that, the tail call is a plain `return`, which the optimiser makes a jump. The two files with
// such calls are therefore optimised in every kind of build.
using Handler = ThunkCode;

inline Value asSelf(Code code) {
    return std::bit_cast<Value>(code);
}

inline Handler handlerAt(Code code) {
    return std::bit_cast<Handler>(*code);
}

struct Machine : runtime::Mutator {
    Code next;
};

// An operation returns nothing to go on at `next`, or else ends its function with a Result, an Exit or this tail call.
struct EnterFunction {
    FunctionCode code;
    Value words[runtime::registerWords];
};

class ThreadedCode {
public:
    template <typename Operation>
    void emit(Operation operation) {
        static_assert(std::is_trivially_copyable_v<Operation> && alignof(Operation) <= alignof(Word));
        size_t start = words_.size();
        words_.resize(start + length<Operation>);
        words_[start] = std::bit_cast<Word>(Handler(perform<Operation>));
        std::memcpy(&words_[start + 1], &operation, sizeof operation);
    }

    Label newLabel() { return &labels_.emplace_back(); }
    void place(Label label) { placed_.emplace_back(label, words_.size()); }

    void finish() {
        for (auto [label, offset] : placed_)
            *label = words_.data() + offset;
        placed_ = {};
    }

    // Gives data that an operation points to the lifetime of the code.
    const Word* keep(Word constant) { return &constants_.emplace_back(constant); }
    const Word* keep(std::vector<Word> table) { return tables_.emplace_back(std::move(table)).data(); }

private:
    template <typename Operation>
    static constexpr size_t length = 1 + (sizeof(Operation) + sizeof(Word) - 1) / sizeof(Word);
    template <typename Operation, typename Outcome>
    static constexpr bool gives = std::is_same_v<std::invoke_result_t<Operation, Machine&>, Outcome>;

    template <typename Operation>
    [[gnu::flatten]] static LAZULI_CODE Result perform(Word* heap, Value* roots, Value self) {
        auto code = std::bit_cast<Code>(self);
        const auto& operation = *reinterpret_cast<const Operation*>(code + 1);
        Machine machine{{heap, roots}, code + length<Operation>};
        if constexpr (gives<Operation, Result>) {
            return operation(machine);
        } else if constexpr (gives<Operation, Exit>) {
            LAZULI_TAKE_EXIT(heap, roots, operation(machine));
        } else if constexpr (gives<Operation, EnterFunction>) {
            auto [callee, w] = operation(machine);
            return callee(heap, roots, w[0], w[1], w[2], w[3], w[4], w[5], w[6], w[7]);
        } else {
            operation(machine);
            [[clang::musttail]] return handlerAt(machine.next)(machine.heap, machine.roots, asSelf(machine.next));
        }
    }

    std::vector<Word> words_;
    std::deque<Code> labels_;
    std::vector<std::pair<Label, size_t>> placed_;
    std::deque<Word> constants_;
    std::vector<std::vector<Word>> tables_;
};

} // namespace lazuli::mcode::interpreter
