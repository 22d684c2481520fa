// How a program is to be run, in any job: by what, under which rules, and in how much memory.
#pragma once

#include "core/rules.h"
#include "jobs/compile/backend.h"
#include "jobs/machines.h"
#include "runtime/run.h"
#include "terms/print.h"

namespace lazuli::jobs {

// The words of lower layers that requests and results are made of.
using core::Count, core::Program, core::Strategy;
using runtime::Done, runtime::Failed, runtime::Interrupted, runtime::Rejected;
using runtime::Memory;
using terms::Format, terms::Printed, terms::PrintOptions, terms::unlimited;

constexpr Strategy allStrategies[] = {Strategy::Need, Strategy::Name, Strategy::Value};

class CodeGenerator;

struct Settings {
    Notation notation = Notation::Lml;
    Machine machine;
    std::optional<Strategy> strategy; // or else the machine's own, or the notation's
    std::optional<Count> count;       // likewise
    int level = 2;                    // of optimisation; no level changes the steps
    bool verify = false;              // check the invariants of every stage
    bool fullLaziness = false;
    Memory memory;
    const CodeGenerator* generator = nullptr; // without one, M-code is interpreted

    Strategy chosenStrategy() const;
    core::Rules rules() const;
    BackendOptions backend() const;
    // On one line, whole, and within the memory.
    PrintOptions printing() const;
};

} // namespace lazuli::jobs
