// Which tuples, and other values of one-constructor types, need never be built: parameters that are only taken apart,
// and results that are always freshly constructed (Baker-Finch, Glynn and Peyton Jones, "Constructed product result
// analysis for Haskell").
#pragma once

#include "optimize/analysis/strictness.h"

namespace lazuli::optimize {

// For a parameter, the constructor to unpack; for a function, the one whose fields it can return.
core::PerVariable<const core::Constructor*> findProducts(const core::Program& program,
                                                         const core::PerVariable<Strictness>& strictness);

} // namespace lazuli::optimize
