#include "repl/work/settings.h"

#include "driver/stepping.h"
#include "os/console.h"
#include "runtime/memory/pages.h"

namespace lazuli::repl {

core::Strategy Settings::strategyFor(Notation notation) const {
    return strategy.value_or(design() ? design()->strategies.front() : driver::defaultRules(notation).strategy);
}

driver::BackendOptions Settings::backend(Notation notation) const {
    return {.level = level, .strategy = strategyFor(notation)};
}

driver::ReductionOptions Settings::reduction(Notation notation) const {
    driver::ReductionOptions options{.rules = driver::defaultRules(notation), .level = level, .stress = running.stress};
    options.rules.strategy = strategyFor(notation);
    if (design() && !design()->reduce)
        return options;
    options.engine = engine();
    options.design = design();
    if (design())
        options.rules.count = core::Count::Calls;
    return options;
}

terms::Limits Settings::limits() const {
    return {.maxHeap = running.maxHeap, .maxStack = running.maxStack};
}

terms::PrintOptions Settings::printing(Notation notation) const {
    return {.notation = notation,
            .strategy = strategyFor(notation),
            .width = os::resultWidth(),
            .maxBytes = running.maxHeap > 0 ? running.maxHeap : runtime::availableMemory() / 2};
}

} // namespace lazuli::repl
