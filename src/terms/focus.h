// Reducing one subterm, and putting the result back in its place.
#pragma once

#include "terms/term.h"

namespace lazuli::terms {

// Each subterm of a prepared program that a path leads to, after its parts, and how many of those it has.
using VisitSubterm = std::function<void(const core::Expr& subterm, std::span<const uint32_t> path, size_t parts)>;
void forEachSubterm(core::Program& program, const VisitSubterm& visit);

class Focus {
public:
    // Makes a prepared program the subterm at `path`, with only the top-level functions round it. Any other variable
    // from outside it is then free. Throws a Failure if the path leads nowhere.
    Focus(core::Program& program, std::span<const uint32_t> path);

    // The whole program, with `reduced` for the subterm.
    Term* surround(Term* reduced, Terms& terms) const;

private:
    core::Expr* whole_;
    core::Variable* hole_;
};

} // namespace lazuli::terms
