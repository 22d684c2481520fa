#include "jobs/settings.h"

namespace lazuli::jobs {

Strategy Settings::chosenStrategy() const {
    Strategy usual = notation == Notation::Red ? Strategy::Value : Strategy::Need;
    return strategy.value_or(machine.design ? machine.strategies().front() : usual);
}

core::Rules Settings::rules() const {
    bool countsCalls = notation == Notation::Red || (machine.design && machine.canBeReadBack());
    return {chosenStrategy(), count.value_or(countsCalls ? Count::Calls : Count::All), isTyped(notation)};
}

BackendOptions Settings::backend() const {
    return {.level = level, .verify = verify, .strategy = chosenStrategy(), .fullLaziness = fullLaziness};
}

PrintOptions Settings::printing() const {
    return {.notation = notation, .strategy = chosenStrategy(), .maxBytes = memory.withDefaults().maxHeap};
}

} // namespace lazuli::jobs
