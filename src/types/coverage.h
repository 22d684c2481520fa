#pragma once

#include "types/analysis.h"

namespace lazuli::types {

// The clauses of a function, or the arms of a `case`. A λ, a pattern binding and `let!` have room for only one
// pattern, so they are taken to be partial on purpose.
struct Match {
    std::span<const lml::Clause> clauses;
    const Value* function; // null for a `case`
    Span span;
};

// Warns of values that no clause matches, and of clauses that no value reaches. The patterns must be well typed.
void checkCoverage(std::span<const Match> matches, const Analysis& analysis, Diagnostics& diagnostics);

} // namespace lazuli::types
