// The machines that a user can choose, by name or by their parts.
#pragma once

#include "machines/machine.h"
#include "machines/taxonomy/composition.h"
#include "support/failure.h"

namespace lazuli::jobs {

using machines::taxonomy::axes, machines::taxonomy::Axis, machines::taxonomy::Composition;

enum class Engine : uint8_t {
    Tiered, // the interpreter at once, and native code if the job lasts
    Interpreter,
    Native,
    Reference,
    Abstract, // one of the papers' machines
};

// With no name, it is whichever is quickest.
struct Machine {
    std::string_view name;
    std::string_view title;
    Engine engine = Engine::Tiered;
    const machines::Design* design = nullptr; // of an abstract machine

    // The first is its own.
    std::vector<core::Strategy> strategies() const;
    bool offers(core::Strategy strategy) const;
    // Whether it can be stopped and printed as a program. For one that cannot, compiled code takes the steps.
    bool canBeReadBack() const { return !design || design->beginReduction; }
    // Null unless it is a machine of the taxonomy.
    const Composition* composition() const { return design ? design->composition : nullptr; }
};

// Those that have names.
std::vector<Machine> allMachines();

// What can be changed in a machine of the taxonomy, beyond its name. An empty one changes nothing.
struct Adjustments {
    std::string nodes, merge;
};

struct SenselessMachine : Failure {
    explicit SenselessMachine(const machines::taxonomy::Objection& objection)
        : Failure(objection.text()), objection(objection) {}

    machines::taxonomy::Objection objection;
};

// Takes a name, or `CONTROL,ENVIRONMENT[,UPDATE]`. Throws a Failure if there is no such machine or it makes no sense.
Machine findMachine(std::string_view text, const Adjustments& adjustments = {});
// Names and compositions, between spaces. Names may also have commas between them.
std::vector<Machine> findMachines(const std::string& list, const Adjustments& adjustments = {});
// The machine with each choice for one stage in turn, whether that makes sense or not.
std::vector<Machine> variantsOf(const Machine& machine, std::string_view stage);

} // namespace lazuli::jobs
