// The result of an untyped program as a term, which can be printed in its notation.
#pragma once

#include "machines/machine.h"

namespace lazuli::machines {

// A run may be ended from anywhere, with no unwinding, so this has to live outside the program's stack.
class ResultReader {
public:
    // It goes under functions only in a `pure` program, where no primitive can get stuck on a variable.
    ResultReader(const Machine& machine, bool pure) : machine_(machine), pure_(pure) {}

    // Evaluates all of the value.
    terms::Term* read(runtime::Mutator& mutator, runtime::Value value);

    terms::Terms terms;

private:
    terms::Term* readOutermost(runtime::Mutator& mutator, runtime::Value value);

    const Machine& machine_;
    bool pure_;
    StableVector<terms::Term**> places_; // one for each value on the root stack
};

} // namespace lazuli::machines
