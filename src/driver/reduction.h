// Reducing a program for a number of steps, or to its normal form.
#pragma once

#include "core/rules.h"
#include "runtime/run.h"
#include "support/linked_text.h"
#include "terms/outcome.h"

namespace lazuli::machines {
struct Design;
}

namespace lazuli::driver {

enum class Engine : uint8_t {
    Tiered, // the interpreter at once, and native code if the job lasts
    Interpreter,
    Native,
    Reference,
    Abstract, // one of the papers' machines
};

// The interpreter takes this many in less time than LLVM takes to start.
constexpr uint64_t mostStepsInterpreted = 10'000'000;

struct ReductionOptions {
    core::Rules rules;
    Engine engine = Engine::Tiered;
    int level = 2; // of LLVM's optimisation; no level changes the steps
    bool verify = false;
    bool stress = false; // collect at every allocation
    // Only the size of the normal form is wanted, so the term need not be kept. The Outcome has `size` if it was
    // counted that way, and otherwise the program. After an interrupt, it is the size of the part that was finished.
    bool sizeOnly = false;
    std::vector<uint32_t> focus; // the path to the one subterm that is reduced
    const machines::Design* design = nullptr;
};

enum class Io : uint8_t { Bits, Bytes };

// Its functions recurse over the source, so they need `onDeepStack`. They throw a Failure if the options do not fit
// the program.
class Reduction {
public:
    // Takes source forms, with a main expression.
    Reduction(core::Program program, const Sources& sources, ReductionOptions options);
    ~Reduction();

    // From the beginning, each time. The terms refer to `program()`.
    terms::Outcome run(const terms::Limits& limits);
    const core::Program& program() const;
    // The heap's figures for the last run, as `key: value` lines.
    std::string statistics() const;

    // Applies an untyped program to `before` and then standard input, as a list, and writes the list that it gives.
    // Returns the exit status.
    int runWithIo(Io io, std::string_view before, const runtime::Options& options);

    // `mcode`, `llvm` or `asm`.
    LinkedText printStage(std::string_view stage);

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace lazuli::driver
