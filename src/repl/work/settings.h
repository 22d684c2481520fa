// How expressions are run and shown, as the user has chosen.
#pragma once

#include "driver/backend.h"
#include "driver/machines.h"
#include "terms/print.h"

namespace lazuli::repl {

constexpr size_t noLimit = SIZE_MAX;

struct Settings {
    std::optional<core::Strategy> strategy; // or else the machine's own, or the notation's
    std::optional<driver::Machine> machine; // or else whichever is quickest
    int level = 2;
    runtime::Options running;
    size_t limit = 2000; // the bytes of a value that are shown

    const machines::Design* design() const { return machine ? machine->design : nullptr; }
    driver::Engine engine() const { return machine ? machine->engine : driver::Engine::Tiered; }
    core::Strategy strategyFor(Notation notation) const;

    driver::BackendOptions backend(Notation notation) const;
    // A machine that cannot be read back leaves the reducing to compiled code, under its strategy.
    driver::ReductionOptions reduction(Notation notation) const;
    terms::Limits limits() const;
    // It asks the terminal for its width, which a child cannot.
    terms::PrintOptions printing(Notation notation) const;
};

} // namespace lazuli::repl
