// How a program uses its variables, in any of its forms. The optimiser has an analysis of its own, which needs normal
// forms and is kept up to date while they are rewritten.
#pragma once

#include "core/traverse.h"

#include <unordered_map>

namespace lazuli::core {

// Bindings that depend on one another, by their places in a group.
struct Component {
    std::vector<uint32_t> members;
    bool cyclic = false;
};

// `mentions[i]` lists the bindings that binding i mentions. Each component comes after those that it uses.
using Mentions = std::vector<std::vector<uint32_t>>;
std::vector<Component> componentsOf(const Mentions& mentions);

class Uses {
public:
    explicit Uses(const Program& program);

    // Of a variable or a label.
    size_t count(const Variable* variable) const { return facts_[variable].count; }
    // Whether it has one use, which is outside every function, so that a whole run can ask for it only once.
    bool isWantedOnce(const Variable* variable) const { return count(variable) == 1 && !facts_[variable].inFunction; }
    bool isAlwaysGiven(const Variable* function, size_t arguments) const {
        return facts_[function].fewestArguments == arguments && facts_[function].mostArguments == arguments;
    }

    std::vector<Component> componentsOf(const Group& group) const;

private:
    struct Dependencies {
        Mentions mentions;
        std::optional<uint32_t> current; // the binding being visited
    };
    struct Facts {
        size_t count = 0;
        size_t fewestArguments = SIZE_MAX, mostArguments = 0;
        bool inFunction = false;
        Dependencies* group = nullptr; // if that is recursive
        uint32_t place = 0;
    };

    void visit(const Group& group, bool inFunction);
    void visit(const Expr& expr, bool inFunction, size_t arguments = 0);
    void use(const Variable* variable, bool inFunction, size_t arguments);

    PerVariable<Facts> facts_;
    std::unordered_map<const Group*, Dependencies> recursive_;
};

} // namespace lazuli::core
