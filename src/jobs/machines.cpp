#include "jobs/machines.h"

#include "machines/taxonomy/design.h"
#include "support/failure.h"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

namespace lazuli::jobs {
namespace {

namespace taxonomy = machines::taxonomy;

Machine machineOf(const machines::Design& design) {
    return {design.name, design.title, Engine::Abstract, &design};
}

Machine machineNamed(std::string_view name) {
    for (const Machine& machine : allMachines())
        if (machine.name == name)
            return machine;
    throw Failure(fmt::format("there is no machine '{}'", name), Remedy::ListMachines);
}

const taxonomy::Composition& compositionOf(const Machine& machine, std::string_view flag) {
    if (!machine.composition())
        throw Failure(fmt::format("{} is for a machine of the taxonomy, and '{}' is none", flag, machine.name));
    return *machine.composition();
}

} // namespace

std::vector<core::Strategy> Machine::strategies() const {
    using enum core::Strategy;
    return design ? design->strategies : std::vector{Need, Name, Value};
}

bool Machine::offers(core::Strategy strategy) const {
    return std::ranges::count(strategies(), strategy) > 0;
}

std::vector<Machine> allMachines() {
    std::vector<Machine> all{
        {"native", "machine code, by way of LLVM", Engine::Native},
        {"interpreter", "M-code, interpreted", Engine::Interpreter},
        {"reference", "rewriting of terms by substitution", Engine::Reference},
    };
    for (const machines::Design* design : machines::designs())
        all.push_back(machineOf(*design));
    return all;
}

Machine findMachine(std::string_view text, const Adjustments& adjustments) {
    std::optional<taxonomy::Composition> composition = taxonomy::parseComposition(text);
    if (!composition && adjustments.nodes.empty() && adjustments.merge.empty())
        return machineNamed(text);
    if (!composition)
        composition = compositionOf(machineNamed(text), adjustments.nodes.empty() ? "--merge" : "--nodes");
    if (!adjustments.nodes.empty())
        taxonomy::axisNamed("nodes")->choose(*composition, adjustments.nodes);
    if (!adjustments.merge.empty())
        taxonomy::axisNamed("merge")->choose(*composition, adjustments.merge);
    if (std::optional<taxonomy::Objection> objection = objectionTo(*composition))
        throw SenselessMachine(*objection);
    return machineOf(taxonomy::design(*composition));
}

std::vector<Machine> findMachines(const std::string& list, const Adjustments& adjustments) {
    std::vector<Machine> found;
    std::istringstream words(list);
    for (std::string word; words >> word;) {
        bool isComposition = taxonomy::parseComposition(word).has_value();
        std::istringstream names(word);
        for (std::string name; std::getline(names, name, isComposition ? ' ' : ',');)
            if (!name.empty())
                found.push_back(isComposition || machineNamed(name).composition() ? findMachine(name, adjustments)
                                                                                  : machineNamed(name));
    }
    if (found.empty())
        throw Failure("the list of machines is empty", Remedy::ListMachines);
    return found;
}

std::vector<Machine> variantsOf(const Machine& machine, std::string_view stage) {
    taxonomy::Composition composition = compositionOf(machine, "--vary");
    const taxonomy::Axis* axis = taxonomy::axisNamed(stage == "heap" ? "update" : stage);
    if (!axis)
        throw Failure(
            fmt::format("'{}' has no alternatives; vary control, environment, update, nodes or merge", stage));
    std::vector<Machine> variants;
    for (size_t i = 0; i < axis->choices.size(); ++i) {
        axis->set(composition, i);
        variants.push_back(machineOf(taxonomy::design(composition)));
        variants.back().name = Symbol(composition.text()).text();
    }
    return variants;
}

} // namespace lazuli::jobs
