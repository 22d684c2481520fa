// M-code to LLVM IR, as text.
#pragma once

#include "mcode/ir.h"

namespace lazuli::native {

// The symbol of a whole program's runtime::Program.
constexpr const char* programSymbol = "lz_program";

// An LLVM module.
struct Unit {
    std::string ir;
    bool huge = false; // holds a function too large for LLVM to optimise in reasonable time
};

// One or more LLVM modules that can be compiled side by side and then linked. A small module is never split, and how
// a large one is does not depend on the machine.
std::vector<Unit> emitParts(const mcode::Module& module);

// The whole as one LLVM module.
Unit emit(const mcode::Module& module);

} // namespace lazuli::native
