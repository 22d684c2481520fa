#include "core/free_variables.h"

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

} // namespace

PerVariable<std::vector<Variable*>> freeVariables(const Program& program) {
    return std::move(Finder(program).free);
}

} // namespace lazuli::core
