// Runs open code, on either tier, and makes terms of what it leaves on the heap.
#pragma once

#include "mcode/external.h"
#include "mcode/open/code.h"
#include "runtime/run.h"
#include "terms/outcome.h"

namespace lazuli::reduce {

using namespace terms;

// `runtime::execute`, for work that may throw.
using Work = std::function<void(runtime::Mutator&)>;
int execute(const Work& work, const runtime::Options& options);

// What the code has to be loaded with.
std::vector<mcode::External> externals(const mcode::open::Code& code);

// `program` is `code`, loaded; it can be run again. Bare code gives a size and no term.
Outcome normalise(const mcode::open::Code& code, const runtime::Program& program, const Limits& limits, bool stress);

// Applies the program to `before` and then standard input, as a list of bits or of bytes, and writes the list that it
// gives. Returns the exit status.
int runAsFilter(const mcode::open::Code& code, const runtime::Program& program, bool bytes, std::string_view before,
                const runtime::Options& options);

} // namespace lazuli::reduce
