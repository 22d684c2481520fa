// The machine at work (sections 4 and 7).
#pragma once

#include "machines/monitor.h"
#include "machines/pired/closure.h"
#include "machines/pired/compile.h"
#include "machines/pired/counter.h"
#include "runtime/memory/stacks.h"

namespace lazuli::machines::pired {

// A return address is an even word. Its next bit is the tail flag.
constexpr runtime::Word tailFlag = 2;
inline Value linkTo(const Instruction* address) {
    return {reinterpret_cast<runtime::Word>(address)};
}
inline const Instruction* addressIn(Value link) {
    return reinterpret_cast<const Instruction*>(link.bits & ~tailFlag);
}

// The first field ends on top, as a first argument does. Gives the new top.
inline Value* pushFields(Value subject, Value* top) {
    for (size_t i = runtime::partCount(subject); i-- > 0;)
        *top++ = subject.field(i);
    return top;
}

// What lasts for a whole run.
struct State {
    const Machine& machine;
    const ClosedProgram& program;
    const Code& code;
    bool typed;

    Monitor* monitor = nullptr;
    // With a counter, a term that cannot go on becomes a closure. Without one, it ends the program.
    Counter* counter = nullptr;
    uint64_t clock = 0;
    ClosureInfos infos;
    Descriptor application{Descriptor::Kind::Application};

    // The memory segments S1 to S4. A and W take turns in the first two, and T and R in the others.
    runtime::RootStack* segments[4] = {};
    bool switchedAW = false, switchedTR = false;
    const Instruction* executed = nullptr;

    // The first closure that the counter refused, then the suspended definitions, then whatever is to be decompiled.
    runtime::RootStack* kept = nullptr;
    Value& redex() const { return kept->base()[0]; }
    Value definition(size_t index) const { return kept->base()[1 + index]; }

    // Makes the stacks and the definitions.
    void begin(runtime::Mutator& mutator);
    // Makes this the machine that the runtime enters, on this thread.
    void activate();
    // While the run is paused.
    void keepIn(runtime::Snapshot& snapshot);
};

// One activation: the first, one for an η-extension, or one for a closure that the runtime has called.
class Processor {
public:
    Processor(State& state, runtime::Mutator& mutator);

    Value runMain();
    // The function is on top of the mutator's roots, with its first argument below it. All of them are popped.
    Value runApplication(size_t arguments);

private:
    using Address = const Instruction*;

    // processor.cpp
    Value run(Address start);
    template <bool Careful>
    Value execute(Address pc);
    void publish();
    void pause();
    void watch(const Instruction& instruction);

    // application.cpp: each gives the address at which to go on.
    Address apply(size_t count, Address next);
    Address applyOther(size_t count, Address next);
    Address call(const Descriptor& function, Address next);
    bool admits(const Descriptor& function, const Value* arguments);
    void refuseCall(const Descriptor& function);
    void closeTilde(const Descriptor& function, Status status);

    // data.cpp
    void delta(const Descriptor& primitive);
    void make(const Descriptor& constructor);
    void select(const Descriptor& part);
    void delay();
    void fill(const Instruction& instruction);
    Address examineCondition(const Instruction& instruction);
    Address examineSubject(const Instruction& instruction);
    Address force(const Instruction& instruction);
    Address noMatch(const Descriptor& place);
    Value evaluate(Value& slot);

    // irreducible.cpp
    void reserve(size_t words);
    Closure allocate(const Descriptor& descriptor, size_t entries, Status status);
    void enclose(const Descriptor& descriptor, size_t fromT, size_t fromW, Status status);
    Address wait(const Descriptor& place, Status status);
    Status heldUp(const Value* top, size_t count) const;
    void deltaWithCounter(const Descriptor& primitive);
    Status readiness(const Descriptor& primitive);
    Status readinessOfParts(Value left, Value right);
    void fail(Span span, std::string message, bool itself);

    State& state_;
    runtime::Mutator& mutator_;
    Value *a_, *w_, *t_, *r_; // the first free entry of each stack
};

} // namespace lazuli::machines::pired
