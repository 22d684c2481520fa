// What every abstract machine offers: to be compiled for, read, run and watched.
//
// Machines run on the runtime's heap and keep data as closed code does (runtime/value.h), so they share its collector,
// its primitives and its printing. A machine's own closures are function objects of arity 1, and its own suspended
// computations thunks, whose code enters the machine again. It calls any other function object by `callFunction`, of
// neutral.h.
//
// Machines share nothing that changes, so each thread may run one. A run may end wherever it allocates, evaluates or
// pushes, and its stack is not unwound: whatever owns memory at such a point has to belong to the machine.
#pragma once

#include "core/ir.h"
#include "core/strategy.h"
#include "machines/constants.h"
#include "machines/monitor.h"
#include "terms/outcome.h"

namespace lazuli::reduce {
class Run;
}

namespace lazuli::machines {

namespace taxonomy {
struct Composition;
}

struct Settings {
    // A machine need not get ready for more than this.
    enum class Use : uint8_t { Read, Run, Watch };

    int level = 2;
    core::Strategy strategy = core::Strategy::Need; // one of the machine's own
    bool typed = true;                              // if not, any value may be of the wrong kind
    Use use = Use::Watch;
    std::string stage = "code"; // the one that is run, in a composed machine
};

// A program, compiled for one machine.
class Machine {
public:
    explicit Machine(const Sources& sources) : constants(sources) {}
    virtual ~Machine() = default;

    // One of Design::stages.
    virtual std::string print(std::string_view stage) const = 0;

    // Evaluates the main expression as far as its outermost constructor, within a Runtime. The machine goes on
    // whenever a part of the result is evaluated. With no monitor, it spends nothing on being watched.
    virtual runtime::Value start(runtime::Mutator& mutator, Monitor* monitor) = 0;

    // In place of `start` for a machine that has Design::beginReduction: runs until Monitor::reductions have been made,
    // and gives what is left of the program.
    struct Reduced {
        const core::Program* source;
        terms::Outcome* outcome;
    };
    virtual Reduced startCounted(runtime::Mutator&, Monitor&) { return {}; }

    // The instruction in hand and the state, when the monitor asks.
    virtual Row view() const = 0;
    // Its line in the stage `code`, from 0, if it is written there.
    virtual std::optional<size_t> line() const = 0;
    // A value of the machine's own kinds, or nothing if it is plain data.
    virtual std::optional<Node> describe(runtime::Value value) const = 0;

    // What a function of its own calls its next argument, if it knows.
    virtual const core::Variable* parameterOf(runtime::Value) const { return nullptr; }

    Constants constants;
};

struct InstructionHelp {
    std::string_view name; // as the paper spells it, with letters for its operands
    std::string_view meaning;
};

struct Design {
    std::string_view name;
    std::string_view title;
    std::string_view paper;                 // its authors and title
    std::vector<core::Strategy> strategies; // the first is its default
    std::vector<std::string_view> stages;   // the last is `code`
    std::span<const InstructionHelp> instructions;

    // Takes source forms as they were lowered, with a main expression. Throws a Failure if the machine cannot run such
    // a program. Recurses over it, so it needs `onDeepStack`.
    std::function<std::unique_ptr<Machine>(core::Program, const Sources&, const Settings&)> compile;

    // Only for a machine that can be stopped and read back: takes a program that has been prepared for steps.
    std::unique_ptr<reduce::Run> (*beginReduction)(const core::Program& program, const Sources& sources,
                                                   const core::Rules& rules, int level, const terms::Limits& limits,
                                                   bool resumable) = nullptr;

    // Only for a machine of the taxonomy.
    const taxonomy::Composition* composition = nullptr;

    // Of an instruction as a trace writes it.
    std::string_view meaningOf(std::string_view instruction) const;
};

// In the order in which they are listed.
std::span<const Design* const> designs();

} // namespace lazuli::machines
