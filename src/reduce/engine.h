// Runs open code, on either tier, and makes terms of what it leaves on the heap.
#pragma once

#include "mcode/external.h"
#include "mcode/open/code.h"
#include "runtime/runtime.h"
#include "terms/outcome.h"

namespace lazuli::reduce {

using namespace terms;

// What the code has to be loaded with.
std::vector<mcode::External> externals(const mcode::open::Code& code);

// The way of one program towards its normal form. Loaded code serves one of these at a time.
class Normalisation {
public:
    // One that is `resumable` keeps checkpoints, and stays with the thread that first uses it.
    Normalisation(const mcode::open::Code& code, runtime::LinkedProgram program, bool resumable);
    ~Normalisation();

    // What the limits make of the whole program, whatever has been asked before. It goes on from the latest checkpoint
    // that lies within them. The result lasts until the next call. Bare code gives a size and no term.
    Outcome& reduce(const Limits& limits);

    const runtime::HeapStatistics& statistics() const { return statistics_; }

private:
    class Run;

    const mcode::open::Code& code_;
    runtime::LinkedProgram program_;
    bool resumable_;
    std::unique_ptr<Run> run_;
    Outcome last_;
    runtime::HeapStatistics statistics_;
};

// Applies the program to `before` and then standard input, as a list of bits or of bytes, and writes the list that it
// gives.
void runAsFilter(runtime::Runtime& runtime, const mcode::open::Code& code, const runtime::Program& program, bool bytes,
                 std::string_view before);

// Runtime::start, for work that may throw, which then fails the run. The work must outlive the run.
using Work = std::function<void(runtime::Mutator&)>;
bool start(runtime::Runtime& runtime, const Work& work);

runtime::Memory memoryFor(const Limits& limits);

// Makes the outcome that of a run which the runtime has failed.
void takeFault(Outcome& outcome, const runtime::Fault& fault);

} // namespace lazuli::reduce
