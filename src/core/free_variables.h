// The variables that code uses but does not bind, always in order of first use.
#pragma once

#include "core/traverse.h"

#include <span>
#include <unordered_map>

namespace lazuli::core {

// Of source forms, on demand. Answers are remembered, so asking about every subterm costs the sum of their sizes.
class FreeVariables {
public:
    using Variables = std::vector<const Variable*>;

    const Variables& of(const Expr& expr);
    Variables of(std::span<const Clause> clauses);
    // In any of them.
    Variables of(std::span<const Expr* const> exprs);

    Variables united(Variables first, const Variables& second);

private:
    // Both may repeat themselves.
    struct Found {
        Variables used, bound;
    };

    void gather(const Expr& expr, Found& found);
    void gatherPart(const Expr& part, Found& found);
    Variables sift(const Found& found);

    std::unordered_map<const Expr*, Variables> known_;
    std::vector<size_t> metIn_; // for each variable, the last sifting that met it
    size_t siftings_ = 0;
};

// Of flat forms, all at once, in time proportional to the answer: for each variable that a `let` binds, the local
// variables that are free in its value. A recursive binding is among its own.
PerVariable<std::vector<Variable*>> freeVariables(const Program& program);

} // namespace lazuli::core
