// What an engine is asked to do, and what comes of it.
#pragma once

#include "core/rules.h"
#include "support/remedy.h"
#include "terms/term.h"

#include <string>

namespace lazuli::terms {

constexpr uint64_t unlimited = INT64_MAX / 2;

struct Limits {
    uint64_t steps = unlimited;
    uint64_t watchedCall = 0; // stop before this call of Rules::watched, counted from 1
    uint64_t watchFrom = 0;   // calls are counted only once this many steps have been taken
    size_t maxHeap = 0;       // in bytes; 0 takes the default
    size_t maxStack = 0;
    bool stress = false; // collect at every allocation
    // Called with the steps so far, many times a second. False stops the program at its next step.
    std::function<bool(uint64_t steps)> goOn;
    // Asked as often. True ends the run with no result, for another tier to take over.
    std::function<bool()> abandon;
};

// The number of variables, abstractions and applications in a term that is written as a tree.
using Size = uint64_t;

struct Outcome {
    enum class Ending : uint8_t {
        Normal,      // no step is left
        Budget,      // Limits::steps were taken
        Watched,     // at Limits::watchedCall
        Interrupted, // by Limits::goOn
        Failed,      // outside any λ, or by running out of memory
    };

    Ending ending = Ending::Normal;
    uint64_t steps = 0;

    Terms terms;
    Term* program = nullptr; // null after a failure, or if only the size was asked for
    std::optional<Size> size;

    // At a stop: the step that would have come next, and the node of `program` that it would have rewritten.
    core::Step next;
    const Term* redex = nullptr;

    std::string failure;
    Span failedAt;             // unknown if memory ran out
    bool failedItself = false; // by calling `fail`, whose message this is
    Remedy remedy = Remedy::None;

    bool isStop() const { return ending != Ending::Normal && ending != Ending::Failed; }
};

} // namespace lazuli::terms
