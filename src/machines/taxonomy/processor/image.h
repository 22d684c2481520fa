// A program as the processor runs it. Each combinator has been replaced by its definition, so all that is left is to
// move values between stacks, registers and objects.
#pragma once

#include "machines/taxonomy/composition.h"
#include "machines/taxonomy/terms/term.h"

#include <deque>

namespace lazuli::machines::taxonomy {

// Each is assigned once in a block. The negative ones hold the program's constants.
using Register = int32_t;
constexpr Register selfRegister = 0; // the closure that was entered

// s, e and k may be one stack. Before Λk, returns are implicit, and the processor keeps them on a stack of its own.
constexpr uint8_t implicitStack = 3, stackCount = 4;

struct Block;

// What a trace shows as one row.
struct Instruction {
    Expr term; // null on entering a closure that a combinator built
    std::string_view owner;
};

struct Op {
    enum class Code : uint8_t {
        // These have no effect but their result.
        Load,   // to = stack[n], counted from its top
        Field,  // to = a[n]
        Global, // to = definition n
        Follow, // to = what a has been overwritten with, or a

        Save,   // stack[n] = a
        Adjust, // the stack grows by n
        Put,    // a[n] = b
        Update, // a is overwritten with b
        Hole,   // a is under evaluation
        Expect, // stuck, unless a is of the type that `tests` take apart
        Report, // an instruction begins
        Count,  // a function is entered

        // These may collect. They take `operands`.
        Allocate,
        Force, // to = the value of a, which may be the runtime's thunk
        Operate,
        Fix,
        Callout,

        // These go forward by n.
        UnlessEqual,
        UnlessHeader,
        UnlessPair,
        Goto,

        // These leave the block.
        Jump,
        EnterCode,
        EnterSuspension,
        Halt,
    };

    Code code;
    uint8_t stack = 0;
    uint8_t tag = 0;
    Register to = 0, a = -1, b = -1;
    int32_t n = 0;
    uint32_t operandCount = 0, liveCount = 0;
    const Register* registers = nullptr; // the operands, and then those that must outlast a collection
    union {
        runtime::Word header = 0;
        const Block* block;
        const Operation* operation;
        const Tests* tests;
        const Instruction* instruction;
    };

    bool isPure() const { return code <= Code::Follow; }
    bool mayCollect() const { return code >= Code::Allocate && code <= Code::Callout; }
    bool goesForward() const { return code >= Code::UnlessEqual && code <= Code::Goto; }
    bool fallsThrough() const { return code < Code::Goto; }
    std::span<const Register> operands() const { return {registers, operandCount}; }
};

// What all the closures of one term, or all the nodes with one label, share. An object's header points to it.
struct Block {
    enum class Sort : uint8_t { Code, Normal, Pair, Stored, Node };

    runtime::Info info, blackHole;
    Sort sort;
    const Op* ops = nullptr; // none for a node
    Expr term = nullptr;
    const Variable* address = nullptr; // by which a stored closure knows itself
    std::string_view owner;            // the definition or combinator that holds the term, or a node's label
    bool inCombinator = false;
    bool isDefinition = false; // of a recursive combinator, which is jumped to and has no closure
    bool isReturn = false;

    bool canBeOverwritten() const { return sort >= Sort::Stored; }
};

struct Image {
    Arena memory;
    std::deque<Block> blocks;
    std::vector<runtime::Value> constants; // from register -1 down
    size_t registerCount = 1;

    std::array<uint8_t, 3> stackOf; // by Component
    uint8_t returnStack = implicitStack;

    std::vector<const Block*> definitions;
    runtime::Value main, halt;
    const Block *evaluate, *apply, *resume, *foreign;
};

// The ways in from the runtime, which every closure has as its code.
struct Entrances {
    runtime::ThunkCode suspension;
    runtime::FunctionCode function;
};

// Only an image that is `watched` tells a monitor of its instructions.
void load(Image& image, const Program& program, const Composition& composition, Constants& constants,
          Entrances entrances, bool watched);

} // namespace lazuli::machines::taxonomy
