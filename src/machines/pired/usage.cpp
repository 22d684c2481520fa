#include "machines/pired/usage.h"

#include "core/forms.h"
#include "core/traverse.h"
#include "support/graph.h"
#include "terms/term.h"

#include <unordered_set>

namespace lazuli::machines::pired {

using namespace core;

// A binder is met before its uses, so one set serves both to leave out the bound and to list the free once.
struct Usage::Gathering {
    Variables free;
    std::unordered_set<const Variable*> met;

    void use(const Variable* variable) {
        if (met.insert(variable).second)
            free.push_back(variable);
    }
};

void Usage::count(const Expr& expr, size_t arguments, bool inFunction) {
    if (const Variable* variable = variableOf(expr)) {
        Uses& uses = uses_[variable];
        uses = {uses.count + 1, std::min(uses.fewestArguments, arguments), std::max(uses.mostArguments, arguments),
                uses.inFunction || inFunction};
    }
    const auto* apply = expr.as<Apply>();
    forEachChild(expr, [&](const Expr* child) {
        count(*child, apply && child == apply->function ? apply->arguments.size() : 0, inFunction || isFunction(expr));
    });
}

bool Usage::isAlwaysGiven(const Variable* function, size_t arguments) {
    return uses_[function].fewestArguments == arguments && uses_[function].mostArguments == arguments;
}

bool Usage::isReadOnce(const Variable* variable) {
    return uses_[variable].count == 1 && !uses_[variable].inFunction;
}

const Variables& Usage::freeIn(const Expr& expr) {
    if (auto known = free_.find(&expr); known != free_.end())
        return known->second;
    Gathering gathering;
    gather(expr, gathering);
    return free_[&expr] = std::move(gathering.free);
}

// Functions and the values of bindings will be asked about too, so the answers for them are kept.
void Usage::gather(const Expr& expr, Gathering& gathering) {
    auto bind = [&](const Variable* variable) { gathering.met.insert(variable); };
    const auto* let = expr.as<Let>();
    if (expr.is<Name>()) {
        gathering.use(variableOf(expr));
    } else if (expr.is<Lambda>()) {
        std::ranges::for_each(expr.to<Lambda>().parameters, bind);
    } else if (let) {
        for (const Binding& binding : let->group.bindings)
            forEachVariable(binding, bind);
    } else if (expr.is<Equations>() || expr.is<Match>()) {
        for (const Clause& clause : terms::clausesOf(expr))
            for (const Pattern* pattern : clause.patterns)
                forEachVariable(*pattern, bind);
    }
    forEachChild(expr, [&](const Expr* child) {
        if (!isFunction(*child) && (!let || child == let->body))
            return gather(*child, gathering);
        for (const Variable* variable : freeIn(*child))
            gathering.use(variable);
    });
}

std::vector<Usage::Component> Usage::componentsOf(const Group& group) {
    std::unordered_map<const Variable*, uint32_t> numbers;
    for (uint32_t i = 0; i < group.bindings.size(); ++i)
        forEachVariable(group.bindings[i], [&](const Variable* variable) { numbers[variable] = i; });
    std::vector<std::vector<uint32_t>> uses(group.bindings.size());
    for (uint32_t i = 0; i < group.bindings.size() && group.recursive; ++i)
        for (const Variable* variable : freeIn(*group.bindings[i].value))
            if (auto used = numbers.find(variable); used != numbers.end())
                uses[i].push_back(used->second);

    std::vector<Component> components;
    for (std::vector<uint32_t>& bindings : stronglyConnectedComponents(uses)) {
        bool cyclic = bindings.size() > 1 || std::ranges::count(uses[bindings.front()], bindings.front()) > 0;
        components.push_back({std::move(bindings), cyclic});
    }
    return components;
}

} // namespace lazuli::machines::pired
