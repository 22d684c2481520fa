// The parts of the rules of reduction that every engine shares, since they do not depend on how terms are held.
#pragma once

#include "terms/outcome.h"

namespace lazuli::terms {

using core::Status;

// Steps that a failure's message may take, beyond the budget, before it is cut short.
constexpr uint64_t messageSteps = 1'000'000;
constexpr size_t longestMessage = 100'000;

// Of a Lambda or Equations.
size_t arityOf(const core::Expr& function);
Symbol nameOf(const core::Expr& function);

// The patterns with which to go under a function that holds some arguments already. None if it is left as it is,
// because it is an operator, or its first clause might not fit them and so would be stuck at once.
std::vector<core::Pattern> missingParameters(const core::Expr& function, size_t held);

// Whether going under it is free, unless it is met again inside itself: a λ, with a pattern or not, that is not
// recursive, and that has taken any arguments that it holds.
bool isPlainLambda(const core::Expr& function, size_t held, core::Count count);

// The step that going under a Lambda costs, if it is not free. One that is met `again`, inside itself, is recursive
// however it was defined.
std::optional<core::Step> stepToEnter(const core::Lambda& lambda, size_t held, bool again, core::Count count);

// How many leading operands of a stuck primitive are reduced. The rest are like the branches of a conditional.
size_t reducedOperands(const core::Primitive& primitive);

// Whether the outside world would have to be asked, so that it is stuck like a free variable.
bool asksTheWorld(core::Op op);

std::string noMatchMessage(const core::Expr& source);
std::string boundsMessage(int64_t index, int64_t lower, int64_t upper);
std::string exitMessage(int64_t status);

// Gives `heir` the binder of `node`, if that came first.
void inheritBinder(Term& heir, const Term& node);

// Replaces each Part of a binding that has been matched by the value that it stands for.
void resolveParts(Term* root, const Terms& terms);

} // namespace lazuli::terms
