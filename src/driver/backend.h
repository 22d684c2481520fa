// From Core as it was lowered to machine code, and every stage between as text.
#pragma once

#include "core/ir.h"
#include "mcode/lower.h"

namespace lazuli::driver {

struct BackendOptions {
    int level = 2;
    bool verify = false; // check the invariants of every stage
    mcode::Linkage linkage = mcode::Linkage::WholeProgram;
};

// Object files that between them hold the program. A separately compiled module is always one.
std::vector<std::string> compileObjects(core::Program program, const Sources& sources, const BackendOptions& options);

// In order, from `core` to `asm`.
std::vector<std::string> backendStages(const BackendOptions& options);
std::string printStage(core::Program program, const Sources& sources, const BackendOptions& options,
                       std::string_view stage);

} // namespace lazuli::driver
