// Descriptors (Figure 3): what the machine knows of a piece of code, and all that the post-processor needs to turn a
// closure of it back into source.
#pragma once

#include "core/rules.h"
#include "machines/pired/instruction.h"
#include "machines/primitives.h"

namespace lazuli::machines::pired {

struct Closed;

// A frame on T: the variables that were lifted out of a λ or a LETREC, from ~0 on, and the functions that share it.
struct Frame {
    std::vector<const core::Variable*> lifted;
    std::vector<const Descriptor*> members;
};

// The named entries of a frame on A, the latest first. A position is counted from the frame's bottom.
struct Local {
    const core::Variable* variable;
    uint32_t position;
    const Local* outer;
};

struct Descriptor {
    // With each kind, what a closure of it holds after its frame from T.
    enum class Kind : uint8_t {
        Function,    // the arguments so far
        Context,     // a tilde abstraction of a LETREC: nothing
        Primitive,   // the operands so far
        Constructor, // the fields so far
        Application, // something that is no function, and its arguments
        Part,        // the matcher of a pattern binding, whose variable `index` this is
        // Places where code may be unable to go on. They hold the frame from A, and then `arity` entries from W.
        Choice,  // `source` waits for its part `index`
        Guard,   // clause `index` of `source` waits for its guard
        Clauses, // the clauses of `source` from `index` on wait for a subject, or for their reduction
    };

    Kind kind;
    std::string label;
    const core::Expr* source = nullptr; // of a Context, the function that it was made from, if any
    const Frame* frame = nullptr;
    uint32_t lifted = 0; // the paper's s
    uint32_t arity = 0;  // the paper's r
    uint32_t index = 0;
    core::Step step;      // the reduction that entering or passing it is; none without a source
    runtime::Value value; // a function, a primitive or a constructor by itself
    runtime::Site site = "";

    // A Function or a Context.
    const core::Variable* binder = nullptr;
    Symbol name;
    bool freesFrame = false; // by rule 15; the frame of a LETREC is freed by whoever pushed it
    const Closed* body = nullptr;
    const Block* entry = nullptr;

    // A Primitive, a Constructor, a Part, or what MATCH looks for: `shape`, or else `value`.
    const core::Primitive* primitive = nullptr;
    Operation operation = {};
    const Shape* shape = nullptr;
    const core::Pattern* pattern = nullptr;

    // A place where code may be unable to go on.
    const Descriptor* owner = nullptr;
    const Local* locals = nullptr;
    uint32_t depth = 0;        // the paper's m
    uint32_t firstSubject = 0; // its position; the others lie below it

    // The way out of such a place, which frees what its code would have. For a function of a LETREC, the way out of
    // a frame that was pushed from a closure.
    const Block* exit = nullptr;

    bool fits(runtime::Value subject) const { return shape ? shape->fits(subject) : subject == value; }
};

} // namespace lazuli::machines::pired
