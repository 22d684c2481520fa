// The instructions: those of section 4, the calls of section 6, those for what MINIRED lacks, and the primitives.
#pragma once

#include "core/primitive.h"
#include "runtime/value.h"

#include <string>
#include <vector>

namespace lazuli::machines::pired {

// X(enumerator, spelling, meaning). The operands are: c a constant or a symbol, i and n numbers, p a label.
// clang-format off
#define LAZULI_ASM_CONTROL(X)                                                                                         \
    X(PushW,     "PUSH_W c",    "push a constant, a primitive or a pointer to code on W")                             \
    X(PushAW,    "PUSH_AW i",   "push entry i of A, counted from the top, on W")                                      \
    X(PushTW,    "PUSH_TW i",   "push entry i of T on W")                                                             \
    X(PushR,     "PUSH_R c",    "push a constant on R")                                                               \
    X(PushAR,    "PUSH_AR i",   "push entry i of A on R")                                                             \
    X(PushTR,    "PUSH_TR i",   "push entry i of T on R")                                                             \
    X(MoveWR,    "MOVE_WR",     "move the top of W to R")                                                             \
    X(Apply,     "AP n",        "apply the top of W to the n entries below it, or else make a closure of them")       \
    X(BranchT,   "BRA_T p",     "switch R and T and call a tilde abstraction; of a λ, make a closure")                \
    X(BranchC,   "BRA_C p",     "call the code of a conditional")                                                     \
    X(JumpFalse, "JFALSE p",    "pop W and jump if it is FALSE; if it is no Boolean, make a closure")                 \
    X(FreeA,     "FREE_A n",    "pop n entries of A")                                                                 \
    X(FreeT,     "FREE_T n",    "pop n entries of T")                                                                 \
    X(ReturnF,   "RTF",         "return from a function; unless the tail flag is set, move W's top and switch back")  \
    X(ReturnT,   "RTT",         "return from a tilde abstraction, and switch R and T back")                           \
    X(ReturnC,   "RTC",         "return from a conditional")                                                          \
    X(Exit,      "EXIT",        "stop, with the result on W")                                                         \
    X(BranchF,   "BRA_F p",     "switch A and W and call a function")                                                 \
    X(JumpTail,  "JTAIL_A p",   "switch A and W, flip the tail flag and jump to a function")                          \
    X(Make,      "MAKE c",      "apply a constructor to the top entries of W")                                        \
    X(MoveWA,    "MOVE_WA",     "move the top of W to A, where it is the value of a local variable")                  \
    X(Match,     "MATCH i c p", "if entry i of A is made by c, push its fields on A, and otherwise jump")             \
    X(Count,     "COUNT",       "count a reduction, now that an equation has been chosen")                            \
    X(NoMatch,   "NOMATCH",     "fail, since no clause fits")                                                         \
    X(Select,    "SELECT i",    "replace the tuple on W by its field i")                                              \
    X(Force,     "FORCE",       "pop W, and evaluate it if it is suspended")                                          \
    X(PushDW,    "PUSH_DW i",   "push suspended definition i on W")                                                   \
    X(Delay,     "DELAY",       "replace the function on W by a suspended call of it")                                \
    X(Fill,      "FILL i",      "pop W, and make it the function of the suspended call in entry i of A")
#define LAZULI_ASM_INSTRUCTIONS(X)                                                                                    \
    LAZULI_ASM_CONTROL(X)                                                                                             \
    X(Delta,     "c*",          "apply a primitive to the top entries of W: PLUS*, MINUS*, GT* and so on")
// clang-format on

enum class Opcode : uint8_t {
#define LAZULI_ENUMERATOR(opcode, ...) opcode,
    LAZULI_ASM_INSTRUCTIONS(LAZULI_ENUMERATOR)
#undef LAZULI_ENUMERATOR
};

struct Descriptor;
struct Block;

struct Instruction {
    Opcode opcode;
    // For Delta: the primitive, and where its first and last operands lie from the top of W. Delta is the last opcode
    // and `op` is otherwise 0, so their sum tells every instruction from every other.
    core::Op op = {};
    int8_t first = 0, last = 0;
    int32_t number = 0;
    union {
        runtime::Value constant = {};
        const Instruction* target; // where `label` is, once the code has been laid out
    };
    const Descriptor* descriptor = nullptr; // of what it pushes or calls, or of the closure that it may have to make
    const Block* label = nullptr;
};

// The instructions from one label to the next.
struct Block {
    std::string name;
    const Descriptor* owner = nullptr;
    std::vector<Instruction> code;
    const Instruction* address = nullptr;
};

} // namespace lazuli::machines::pired
