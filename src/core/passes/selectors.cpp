// Makes `snd p` a selector thunk, which the collector can evaluate, as if it had been written `let (_, b) = p`. Left as
// a call, or inside a larger thunk, it would keep all of p alive while the other half is consumed.
#include "core/forms.h"
#include "core/passes/passes.h"
#include "core/uses.h"

namespace lazuli::core {
namespace {

class Exposer {
public:
    explicit Exposer(Program& program) : program_(program), uses_(program), facts_(program) {}

    void run() {
        for (const Group& group : program_.definitions)
            declare(group);
        forEachRoot(program_, [&](const Expr* root) { survey(*root); });
        forEachRoot(program_, [&](Expr*& root) { rewrite(root); });
        for (Group& group : program_.definitions)
            addSelectors(group);
    }

private:
    struct Facts {
        const Constructor* product = nullptr; // of a function that only takes one field of its argument
        size_t field = 0;
        bool isThunk = false;
        std::vector<Binding> selectors;
    };

    void declare(const Group& group) {
        for (const Binding& binding : group.bindings) {
            Facts& facts = facts_[binding.variable];
            facts.isThunk = !isValue(*binding.value);
            const auto* lambda = binding.value->as<Lambda>();
            std::optional<size_t> field = lambda ? selectedField(*lambda->body) : std::nullopt;
            if (field && lambda->parameters == std::vector{variableOf(*lambda->body->to<Case>().subject)}) {
                facts.product = lambda->body->to<Case>().alternatives.front().constructor;
                facts.field = *field;
            }
        }
    }

    void survey(const Expr& expr) {
        if (const auto* let = expr.as<Let>())
            declare(let->group);
        forEachChild(expr, [&](const Expr* child) { survey(*child); });
    }

    void rewrite(Expr*& expr) {
        forEachChild(*expr, [&](Expr*& child) { rewrite(child); });
        if (auto* let = expr->as<Let>())
            return addSelectors(let->group);
        const auto* apply = expr->as<Apply>();
        const Variable* function = apply && apply->arguments.size() == 1 ? variableOf(*apply->function) : nullptr;
        Variable* subject = function && facts_[function].product ? variableOf(*apply->arguments.front()) : nullptr;
        if (!subject)
            return;
        expr = selector(program_, subject, *facts_[function].product, facts_[function].field, apply->span);
        // A thunk that others share gets its selector as soon as it is made.
        if (facts_[subject].isThunk && uses_.count(subject) > 1) {
            Variable* part = program_.temporary("part", apply->span);
            part->global = subject->global;
            facts_[subject].selectors.push_back({part, expr});
            expr = program_.remake<Name>(*apply, part);
        }
    }

    void addSelectors(Group& group) {
        for (size_t i = 0, count = group.bindings.size(); i < count; ++i) {
            const std::vector<Binding>& selectors = facts_[group.bindings[i].variable].selectors;
            group.bindings.insert(group.bindings.end(), selectors.begin(), selectors.end());
            group.recursive |= !selectors.empty();
        }
    }

    Program& program_;
    const Uses uses_;
    PerVariable<Facts> facts_;
};

} // namespace

void exposeSelectors(Program& program) {
    Exposer(program).run();
}

} // namespace lazuli::core
