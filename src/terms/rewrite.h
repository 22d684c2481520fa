// The reference machine: rewriting of terms by substitution, with no compilation and no pass. It is slow, and is what
// the other engines are held against.
#pragma once

#include "terms/outcome.h"

namespace lazuli::terms {

// Takes a program that has been prepared for steps. Recurses over terms, so it needs `onDeepStack`. It cannot ask
// how much memory there is, so `limits.maxHeap` must be given.
Outcome rewrite(const core::Program& program, const core::Rules& rules, const Limits& limits);

} // namespace lazuli::terms
