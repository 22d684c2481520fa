#include "core/passes/passes.h"
#include "core/traverse.h"

#include <unordered_set>

namespace lazuli::core {
namespace {

class Reachability {
public:
    explicit Reachability(const Program& program) : definition_(program) {
        for (const Group& group : program.definitions)
            for (const Binding& binding : group.bindings)
                forEachVariable(binding, [&](const Variable* variable) { definition_[variable] = &binding; });
        forEachKept(program, [&](const Variable* kept) { reach(kept); });
        if (program.main)
            pending_.push_back(program.main);
        while (!pending_.empty()) {
            const Expr* expr = pending_.back();
            pending_.pop_back();
            if (const auto* name = expr->as<Name>())
                reach(name->variable);
            forEachChild(*expr, [&](const Expr* child) { pending_.push_back(child); });
        }
    }

    bool reaches(const Binding& binding) const { return reached_.contains(binding.value); }

private:
    void reach(const Variable* variable) {
        const Binding* binding = definition_[variable];
        if (!binding || !reached_.insert(binding->value).second)
            return;
        pending_.push_back(binding->value);
        if (binding->guard)
            pending_.push_back(binding->guard);
    }

    PerVariable<const Binding*> definition_;
    std::unordered_set<const Expr*> reached_;
    std::vector<const Expr*> pending_;
};

} // namespace

void prune(Program& program) {
    Reachability reachability(program);
    for (Group& group : program.definitions)
        std::erase_if(group.bindings, [&](const Binding& binding) { return !reachability.reaches(binding); });
    std::erase_if(program.definitions, [](const Group& group) { return group.bindings.empty(); });
}

} // namespace lazuli::core
