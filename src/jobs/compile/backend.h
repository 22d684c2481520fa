// From Core as it was lowered to closed M-code.
#pragma once

#include "core/ir.h"
#include "mcode/lower.h"

namespace lazuli::jobs {

using mcode::Linkage;

struct BackendOptions {
    int level = 2;
    bool verify = false; // check the invariants of every stage
    Linkage linkage = Linkage::WholeProgram;
    core::Strategy strategy = core::Strategy::Need;
    bool fullLaziness = false; // even where it may hold on to more memory
    bool profiled = false;     // the code keeps the program's accounts, and can run only under the profiler
};

mcode::Module compileMcode(core::Program program, const Sources& sources, const BackendOptions& options);

// Its two halves. The first runs the passes up to and including `last`, or all of them, and says whether it met `last`.
bool transform(core::Program& program, const BackendOptions& options, std::string_view last = {});
mcode::Module lowerTransformed(const core::Program& program, const Sources& sources, const BackendOptions& options);

// Throws unless the module keeps M-code's invariants.
void verifyMcode(const mcode::Module& module);

} // namespace lazuli::jobs
