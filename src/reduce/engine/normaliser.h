// Full reduction: weak reduction by compiled code, and then the same for each part of the result, from the left. To go
// under a λ, it is applied to a fresh variable.
#pragma once

#include "reduce/engine/read_back.h"

namespace lazuli::reduce {

// A run may be ended from anywhere, with no unwinding, so this has to live outside the program's stack.
class Normaliser {
public:
    explicit Normaliser(Session& session) : session_(session), outcome_(session.outcome) {}

    // Fills in the session's outcome.
    void run(Mutator& mutator);

    // While the run is paused.
    void keepIn(runtime::Snapshot& snapshot);

private:
    // What is still to do. Each task has one value on the root stack.
    struct Task {
        enum Kind : uint8_t { Reduce, LeaveNode, LeaveFunction, LeavePlainLambda } kind;
        bool mayKeep = true; // its normal form
        Term** place = nullptr;
        uint64_t unsharedWork = 0; // on the way in
        uint64_t steps = 0;
    };

    void visit(Mutator& mutator, Value value, Term** place);
    bool goUnder(Mutator& mutator, Value function, Term** place);
    void pushArgument(Mutator& mutator, Term* argument);
    void leave(const Task& task, Value value);
    void defer(Mutator& mutator, Value value, Term** place);
    void report(Mutator& mutator, Value fault);
    void finish();
    uint64_t unsharedWork() const { return unshared_ + (session_.byName() ? session_.budget.steps() : 0); }

    Session& session_;
    Outcome& outcome_;
    StableVector<Task> tasks_;
    std::vector<Gap> gaps_; // these two hold nothing across a step
    std::vector<core::Pattern> missing_;
    Value* deferred_ = nullptr; // a root: the list of what is read only at the end, since steps may yet change it
    uint64_t unshared_ = 0;
    size_t depth_ = 0; // how many λs are round the value in hand
};

} // namespace lazuli::reduce
