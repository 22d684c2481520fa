// How arguments and results travel.
//
// A managed function takes the heap pointer and the top of the root stack first, and returns the heap pointer first.
// A pure one takes neither, and saves registers as C does. Nothing is ever passed on the machine stack: what does not
// fit in registers goes through Registers::overflow. So every tail call can be a jump.
#pragma once

#include "mcode/ir.h"

namespace lazuli::native {

// Indices into a list of parameters or results, by where they go.
struct Placement {
    std::vector<size_t> words, doubles, overflow;
};

Placement placeParameters(const std::vector<mcode::Type>& types, bool managed);
Placement placeResults(const std::vector<mcode::Type>& types);

// LLVM's `musttail` needs the caller's and the callee's types to be equal, so functions that tail-call each other are
// padded to the same number of register parameters. Padding is passed as poison, and costs nothing.
struct Prototype {
    bool managed = true;
    size_t words = 0;
    size_t doubles = 0;

    const char* convention() const { return managed ? "preserve_nonecc" : "fastcc"; }
};

std::vector<Prototype> prototypes(const mcode::Module& module);

std::vector<mcode::Type> parameterTypes(const mcode::Function& function);
std::string resultType(const std::vector<mcode::Type>& types, bool managed);
const char* llvmType(mcode::Type type);

} // namespace lazuli::native
