// A listing made ready to run: its operands are values and addresses.
#pragma once

#include "machines/cam/listing.h"
#include "machines/primitives.h"

namespace lazuli::machines::cam {

struct Step;
class Processor;

// What the closures, or the frozen computations, of one subroutine have for a header. Their one field is the
// environment.
struct Entry {
    runtime::Info info[2]; // the second is for a black hole
    const Step* code;
    Processor* processor;
    bool simple; // it is a combinator's, and the field is not used

    static const Entry& of(runtime::Value object) { return *reinterpret_cast<const Entry*>(object.header()); }
    runtime::Word header() const { return runtime::headerOf(info[0]); }
};

// One way out of a Switch.
struct Way {
    runtime::Word key; // the header of a value with fields, or else the value
    const Step* code;
    bool takesAny;
    bool takesField;
};

struct Step {
    Opcode opcode;
    Operator function;
    bool isCall = false; // a Goto that is a last call
    uint32_t number = 0; // an operand, or how many fields, ways or entries there are
    union {
        runtime::Value value{};
        const Step* target;
        const Operation* operation;
        const Shape* shape;
        const Entry* entry;
        const Way* ways;
    };
};

class Image {
public:
    // The code that closures and frozen computations are given, for the runtime to enter the machine by.
    struct Entrances {
        Processor* processor;
        runtime::FunctionCode apply;
        runtime::ThunkCode unfreeze;
    };

    Image(const Listing& listing, Constants& constants, bool typed, Entrances entrances);

    const Step* start() const { return steps_.data(); }
    // A Stop beyond the listing, to which a subroutine returns if the runtime called it.
    const Step* exit() const { return &steps_.back(); }
    size_t addressOf(const Step* step) const { return step - start(); }

private:
    Step load(const Instruction& instruction);
    const Step* stepAt(Label label) const { return start() + listing_.addressOf(label); }
    runtime::Value valueOf(const Atom& atom);
    Way wayOf(const Branch& branch);
    Entry closureEntry(Label label, bool simple) const;
    Entry frozenEntry(Label label) const;
    template <typename T, typename Make>
    const T* tableOf(const std::vector<Branch>& branches, Make make);

    const Listing& listing_;
    Constants& constants_;
    bool typed_;
    Entrances entrances_;
    Arena memory_;
    std::vector<Step> steps_;
};

} // namespace lazuli::machines::cam
