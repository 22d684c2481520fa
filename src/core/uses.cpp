#include "core/uses.h"

#include "support/graph.h"

#include <algorithm>

namespace lazuli::core {

std::vector<Component> componentsOf(const Mentions& mentions) {
    std::vector<Component> components;
    for (std::vector<uint32_t>& members : stronglyConnectedComponents(mentions)) {
        bool cyclic = members.size() > 1 || std::ranges::count(mentions[members.front()], members.front()) > 0;
        components.push_back({std::move(members), cyclic});
    }
    return components;
}

Uses::Uses(const Program& program) : facts_(program) {
    for (const Group& group : program.definitions)
        visit(group, false);
    if (program.main)
        visit(*program.main, false);
}

std::vector<Component> Uses::componentsOf(const Group& group) const {
    return core::componentsOf(group.recursive ? recursive_.at(&group).mentions : Mentions(group.bindings.size()));
}

void Uses::visit(const Group& group, bool inFunction) {
    Dependencies none;
    Dependencies& dependencies = group.recursive ? recursive_[&group] : none;
    for (uint32_t i = 0; i < group.bindings.size() && group.recursive; ++i) {
        dependencies.mentions.resize(group.bindings.size());
        forEachVariable(group.bindings[i], [&](const Variable* variable) {
            facts_[variable].group = &dependencies;
            facts_[variable].place = i;
        });
    }
    for (uint32_t i = 0; i < group.bindings.size(); ++i) {
        if (group.bindings[i].guard)
            visit(*group.bindings[i].guard, inFunction);
        dependencies.current = i;
        visit(*group.bindings[i].value, inFunction);
        dependencies.current.reset();
    }
}

void Uses::visit(const Expr& expr, bool inFunction, size_t arguments) {
    if (const auto* name = expr.as<Name>())
        return use(name->variable, inFunction, arguments);
    if (const auto* let = expr.as<Let>()) {
        visit(let->group, inFunction);
        return visit(*let->body, inFunction);
    }
    if (const auto* jump = expr.as<Jump>())
        use(jump->label, inFunction, jump->arguments.size());
    const auto* apply = expr.as<Apply>();
    forEachChild(expr, [&](const Expr* child) {
        visit(*child, inFunction || expr.is<Lambda>() || expr.is<Equations>(),
              apply && child == apply->function ? apply->arguments.size() : 0);
    });
}

void Uses::use(const Variable* variable, bool inFunction, size_t arguments) {
    Facts& facts = facts_[variable];
    ++facts.count;
    facts.fewestArguments = std::min(facts.fewestArguments, arguments);
    facts.mostArguments = std::max(facts.mostArguments, arguments);
    facts.inFunction |= inFunction;
    if (facts.group && facts.group->current)
        facts.group->mentions[*facts.group->current].push_back(facts.place);
}

} // namespace lazuli::core
