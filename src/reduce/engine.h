// Runs open code, on either tier, and makes terms of what it leaves on the heap.
#pragma once

#include "mcode/external.h"
#include "mcode/open/code.h"
#include "reduce/run.h"

namespace lazuli::reduce {

using namespace terms;

// What the code has to be loaded with.
std::vector<mcode::External> externals(const mcode::open::Code& code);

// Loaded code serves one of these at a time. Bare code gives a size and no term.
Normalisation normalisationOf(const mcode::open::Code& code, runtime::LinkedProgram program, bool resumable);

// Applies the program to `before` and then standard input, as a list of bits or of bytes, and writes the list that it
// gives.
void runAsFilter(runtime::Runtime& runtime, const mcode::open::Code& code, const runtime::Program& program, bool bytes,
                 std::string_view before);

// Runtime::start, for work that may throw, which then fails the run. The work must outlive the run.
using Work = std::function<void(runtime::Mutator&)>;
bool start(runtime::Runtime& runtime, const Work& work);

} // namespace lazuli::reduce
