// How each variable occurs. Counts may grow stale as code is dropped, but never too low.
#pragma once

#include "core/traverse.h"

namespace lazuli::optimize {

struct Usage {
    uint32_t count = 0;
    uint32_t calls = 0;       // of a known function, with enough arguments
    bool passed = false;      // stands where only an atom can
    bool repeated = false;    // under a λ or in a loop that its binding is outside of
    bool applied = false;     // applied here, or by a function that it is passed to
    bool scrutinised = false; // tested by a Case
    uint32_t depth = 0;       // how many λs and loops enclose its binding
    const core::Lambda* function = nullptr;

    // Whether its one occurrence is reached at most once for each time it is bound.
    bool once() const { return count == 1 && !repeated; }
    bool escapes() const { return calls != count; }
};

class Usages {
public:
    explicit Usages(const core::Program& program);

    // Takes in new code.
    void add(const core::Expr& expr) { visit(expr, 0); }

    Usage& operator[](const core::Variable* variable) { return usages_[variable]; }

private:
    void visit(const core::Expr& expr, uint32_t depth);
    void declare(const core::Group& group);
    Usage& use(const core::Variable* variable, uint32_t depth);
    void pass(const std::vector<core::Expr*>& atoms, uint32_t depth);

    core::PerVariable<Usage> usages_;
};

} // namespace lazuli::optimize
