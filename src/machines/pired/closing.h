// The pre-processor (section 3). It lifts the free variables out of each LETREC and each anonymous λ, which makes tilde
// abstractions of them, and turns variables into indices: #i for an entry of A, and ~i for one of T.
#pragma once

#include "machines/pired/descriptor.h"

#include <deque>
#include <unordered_map>

namespace lazuli::machines::pired {

// A closed term. Each kind's parts are given in order.
struct Closed {
    enum class Kind : uint8_t {
        Constant,   // `constant`; with a `descriptor`, it is a primitive, a constructor or a pointer to code
        AIndex,     // #index
        TIndex,     // ~index
        Apply,      // the function, the arguments
        TildeApply, // of `descriptor`: the arguments
        If,         // condition, then, otherwise

        // What MINIRED lacks. The `descriptor` is for when the term cannot go on.
        Let,          // a value that becomes #0, the body
        Force,        // a value to be evaluated, the body
        Alternatives, // each is tried when a Test or a Guard at the start of the one before it fails
        Test,         // of #index, whose fields become #0 and on: the body
        Guard,        // a condition, the body
        Count,        // the body
        NoMatch,
        Select,     // field `index`: a tuple
        Definition, // suspended definition `index`
        Delay,      // a function, whose argument is ignored
        Fill,       // #index, which is a Delay: its function, the body
    };

    Kind kind;
    std::vector<Closed*> parts;
    Descriptor* descriptor = nullptr;
    uint32_t index = 0;
    runtime::Value constant = {};
};

// Where a variable's value is to be found.
struct Place {
    enum class Kind : uint8_t {
        Free,       // nowhere
        Function,   // `descriptor`, which needs no frame
        Definition, // suspended definition `index`
        Member,     // `descriptor`, with the frame that is on top of T
        Local,      // position `index` of the frame on A
        Lifted,     // ~index
    };

    Kind kind = Kind::Free;
    uint32_t index = 0;
    Descriptor* descriptor = nullptr;

    bool isInFrame() const { return kind >= Kind::Member; }
};

// Gives each label a number if its name has been used.
class LabelNames {
public:
    std::string fresh(std::string_view name);

private:
    std::unordered_map<std::string, uint32_t> uses_;
};

struct ClosedProgram {
    std::deque<Descriptor> descriptors;         // the first is that of the main expression
    std::vector<const Descriptor*> definitions; // the function that computes each suspended one
    std::unordered_map<const core::Variable*, Place> places;
    LabelNames labels;
    std::string irreversible; // something in it that cannot be turned back into source, if there is anything

    std::deque<Closed> terms;
    std::deque<Frame> frames;
    std::deque<Local> locals;
    std::deque<core::Variable> variables;
};

// Takes a program that has been prepared for steps, and recurses over it.
void close(const core::Program& source, bool typed, Constants& constants, ClosedProgram& program);

} // namespace lazuli::machines::pired
