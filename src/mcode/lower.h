#pragma once

#include "core/ir.h"
#include "core/strategy.h"
#include "mcode/ir.h"

namespace lazuli::mcode {

enum class Linkage {
    WholeProgram,
    Separate, // other object files share its data and may catch its failures
};

// From Core in normal form, with its groups split, to finished M-code. `sources` places run-time failures.
// Throws a Failure if a data type is too large for the runtime to represent.
Module lower(const core::Program& program, const Sources& sources, Linkage linkage, core::Strategy strategy);

} // namespace lazuli::mcode
