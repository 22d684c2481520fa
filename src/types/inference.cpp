#include "types/inference.h"

#include <unordered_set>

namespace lazuli::types {

void Inference::run() {
    const lml::Unit& unit = *analysis_.unit;
    if (unit.declaration)
        declaration(*unit.declaration);
    if (unit.main)
        analysis_.mainType = infer(*unit.main);
    finish();
}

void Inference::finish() {
    const lml::Unit& unit = *analysis_.unit;
    if (store_.exhausted() && !gaveUp_)
        errors_.tooLarge(unit.main ? unit.main->span : unit.declaration->span);
    for (const Generality& generality : generalities_)
        checkGenerality(generality);
    // The patterns of a column can be compared only if they are all of one type.
    if (origin_ == Origin::User && !diagnostics_.hasErrors())
        checkCoverage(matches_, analysis_, diagnostics_);
}

// Reports the mismatch, if there is one.
bool Inference::require(const TypeErrors::Found& found, const Expectation& expected) {
    std::optional<Conflict> conflict = store_.unify(expected.type, found.type);
    if (store_.exhausted()) {
        if (!std::exchange(gaveUp_, true))
            errors_.tooLarge(found.span);
    } else if (conflict) {
        lastMismatch_ = found.expr;
        errors_.mismatch(found, expected, *conflict);
    }
    return !conflict;
}

// Tries to hand the expected type down to the parts of a `shape` made of new variables. If that fails, the parts are
// inferred freely, and the mismatch is reported afterwards with the whole type.
bool Inference::fits(Type* shape, const Expectation& expected) {
    return !store_.unify(expected.type, shape);
}

Type* Inference::restrictionType(const lml::Type& written) {
    Generality generality{&written};
    Type* type = store_.instantiateNamed(analysis_.types[written.id], level_, generality.variables);
    if (!generality.variables.empty())
        generalities_.push_back(std::move(generality));
    return type;
}

void Inference::checkGenerality(const Generality& generality) {
    std::unordered_set<const Type*> seen;
    for (Type* variable : generality.variables) {
        const Type* actual = store_.find(variable);
        if (!actual->isError() && (actual->head || !seen.insert(actual).second))
            return errors_.notGeneral(*generality.restriction, variable->name, actual);
    }
}

} // namespace lazuli::types
