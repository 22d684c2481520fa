#include "core/free_variables.h"

#include <algorithm>
#include <utility>

namespace lazuli::core {
namespace {

// A use adds its variable to each open value between it and the binder that lacks it, so the time taken is the size
// of the answer.
class Finder {
public:
    explicit Finder(const Program& program) : free(program), heldTo_(program) {
        forEachRoot(program, [&](const Expr* root) { visit(*root); });
    }

    PerVariable<std::vector<Variable*>> free;

private:
    void visit(const Expr& expr) {
        if (const auto* name = expr.as<Name>(); name && !name->variable->global)
            for (size_t& depth = heldTo_[name->variable]; depth < open_.size(); ++depth)
                free[open_[depth]].push_back(name->variable);
        forEachBinder(expr, [&](const Variable* variable) { heldTo_[variable] = open_.size(); });
        const auto* let = expr.as<Let>();
        if (!let)
            return forEachChild(expr, [&](const Expr* child) { visit(*child); });
        for (const Binding& binding : let->group.bindings) {
            open_.push_back(binding.variable);
            visit(*binding.value);
            open_.pop_back();
            for (const Variable* variable : free[binding.variable])
                heldTo_[variable] = open_.size();
        }
        visit(*let->body);
    }

    std::vector<const Variable*> open_; // the bindings whose values enclose this point
    PerVariable<size_t> heldTo_;        // how many of those, from the outside, bind or list the variable already
};

void addBound(std::span<const Clause> clauses, FreeVariables::Variables& bound) {
    for (const Clause& clause : clauses)
        for (const Pattern* pattern : clause.patterns)
            forEachVariable(*pattern, [&](const Variable* variable) { bound.push_back(variable); });
}

} // namespace

const FreeVariables::Variables& FreeVariables::of(const Expr& expr) {
    if (auto known = known_.find(&expr); known != known_.end())
        return known->second;
    Found found;
    gather(expr, found);
    return known_[&expr] = sift(found);
}

FreeVariables::Variables FreeVariables::of(std::span<const Clause> clauses) {
    Found found;
    addBound(clauses, found.bound);
    for (const Clause& clause : clauses)
        for (const Expr* part : {clause.guard, clause.body})
            if (part)
                gatherPart(*part, found);
    return sift(found);
}

FreeVariables::Variables FreeVariables::of(std::span<const Expr* const> exprs) {
    Found found;
    for (const Expr* expr : exprs)
        gatherPart(*expr, found);
    return sift(found);
}

FreeVariables::Variables FreeVariables::united(Variables first, const Variables& second) {
    first.insert(first.end(), second.begin(), second.end());
    return sift({std::move(first)});
}

void FreeVariables::gather(const Expr& expr, Found& found) {
    const auto* let = expr.as<Let>();
    if (const auto* name = expr.as<Name>())
        found.used.push_back(name->variable);
    else if (const auto* lambda = expr.as<Lambda>())
        found.bound.insert(found.bound.end(), lambda->parameters.begin(), lambda->parameters.end());
    else if (const auto* equations = expr.as<Equations>())
        addBound(equations->clauses, found.bound);
    else if (const auto* match = expr.as<Match>())
        addBound(match->clauses, found.bound);
    else if (let)
        for (const Binding& binding : let->group.bindings)
            forEachVariable(binding, [&](const Variable* variable) { found.bound.push_back(variable); });
    // The rest of a row of `let`s is remembered only if it is asked about, or the answers could be quadratic.
    forEachChild(expr, [&](const Expr* child) {
        bool goesOn = let && child == let->body && child->is<Let>() && !known_.contains(child);
        goesOn ? gather(*child, found) : gatherPart(*child, found);
    });
}

// The tails of a long list are never asked about, so nothing is remembered for them.
void FreeVariables::gatherPart(const Expr& part, Found& found) {
    if (part.is<Name>() || part.is<Literal>() || part.is<Construct>())
        return gather(part, found);
    const Variables& free = of(part);
    found.used.insert(found.used.end(), free.begin(), free.end());
}

// No variable is bound twice, so one that is bound anywhere in the code is nowhere free in it.
FreeVariables::Variables FreeVariables::sift(const Found& found) {
    ++siftings_;
    auto isNew = [&](const Variable* variable) {
        metIn_.resize(std::max<size_t>(metIn_.size(), variable->id + 1));
        return std::exchange(metIn_[variable->id], siftings_) != siftings_;
    };
    std::ranges::for_each(found.bound, isNew);
    Variables free;
    std::ranges::copy_if(found.used, std::back_inserter(free), isNew);
    return free;
}

PerVariable<std::vector<Variable*>> freeVariables(const Program& program) {
    return std::move(Finder(program).free);
}

} // namespace lazuli::core
