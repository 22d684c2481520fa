// The η-extension unit (section 8). When nothing else is left to do, it gives each partial application in the result
// fresh variables for the arguments that it lacks, and has the processor reduce that, until the counter runs out.
#pragma once

#include "machines/pired/decompile.h"

namespace lazuli::machines::pired {

// A run may be ended from anywhere, with no unwinding, so this has to live outside the program's stack.
class Extender {
public:
    // The state has a counter.
    Extender(State& state, Constants& constants)
        : state_(state), constants_(constants), counter_(*state.counter), outcome_(counter_.outcome),
          decompiler_(state, constants, outcome_) {}

    // Runs the whole program, and completes the counter's outcome.
    void run(runtime::Mutator& mutator);

private:
    // Where a term goes, and whether that is under a λ.
    struct Hole {
        terms::Term** place;
        bool underLambda;
    };

    void add(runtime::Mutator& mutator, Value value, Hole hole);
    void normalise(runtime::Mutator& mutator, Value value, Hole hole);
    void extend(runtime::Mutator& mutator, Closure partial, const std::vector<core::Pattern>& missing, Hole hole);
    void pushArgument(runtime::Mutator& mutator, const terms::Term& pattern);

    State& state_;
    Constants& constants_;
    Counter& counter_;
    terms::Outcome& outcome_;
    Decompiler decompiler_;
    std::vector<Hole> holes_; // the paper's stack P, with a value for each on the mutator's roots
    std::vector<Decompiler::Operand> operands_;
    std::vector<core::Pattern> missing_;
};

} // namespace lazuli::machines::pired
