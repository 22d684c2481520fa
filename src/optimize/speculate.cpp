// Cheap eagerness, after Faxén, "Cheap eagerness: speculative evaluation in a lazy functional language".
//
// `n + 1` is cheap if n is evaluated, and a parameter is evaluated if every call passes a value or something cheap. In
// a loop each waits on the other, so both are assumed, and laziness spreads from wherever the assumption fails.
#include "core/forms.h"
#include "optimize/analysis/cost.h"
#include "optimize/analysis/usage.h"
#include "optimize/passes.h"

#include <utility>

namespace lazuli::optimize {
namespace {

using namespace core;

constexpr size_t largestSpeculated = 14;

class Speculator {
public:
    explicit Speculator(Program& program) : program_(program), usages_(program), facts_(program) {}

    void run() {
        for (const Group& group : program_.definitions)
            assume(group);
        forEachRoot(program_, [&](const Expr* root) { survey(*root); });
        while (!refuted_.empty()) {
            const Variable* variable = refuted_.back();
            refuted_.pop_back();
            if (std::exchange(facts_[variable].assumed, false))
                refuted_.insert(refuted_.end(), facts_[variable].dependants.begin(), facts_[variable].dependants.end());
        }
        forEachRoot(program_, [&](Expr*& root) { rewrite(root); });
    }

private:
    struct Facts {
        bool assumed = false;
        std::vector<const Variable*> dependants;
        const std::vector<Variable*>* parameters = nullptr; // of a function or join point whose calls are all seen
    };

    void assume(const Variable* callee, const std::vector<Variable*>& parameters) {
        facts_[callee].parameters = &parameters;
        for (const Variable* parameter : parameters)
            facts_[parameter].assumed = !parameter->evaluated;
    }

    void assume(const Group& group) {
        for (const Binding& binding : group.bindings)
            if (const auto* lambda = binding.value->as<Lambda>(); lambda && !usages_[binding.variable].escapes())
                assume(binding.variable, lambda->parameters);
    }

    // `variable` is evaluated only if `atom` is.
    void depend(const Variable* variable, const Expr& atom) {
        if (isEvaluatedAtom(atom))
            return;
        if (const Variable* source = variableOf(atom); source && facts_[source].assumed)
            facts_[source].dependants.push_back(variable);
        else
            refuted_.push_back(variable);
    }

    void dependOnValue(const Variable* variable, const Expr& expr) {
        if (isAtom(expr))
            depend(variable, expr);
        else if (expr.is<Case>() || (expr.is<Join>() && !expr.to<Join>().recursive))
            forEachChild(expr, [&](const Expr* child) { dependOnValue(variable, *child); });
        else if (expr.is<Let>())
            dependOnValue(variable, *expr.to<Let>().body);
        else if (!expr.is<Construct>() && !expr.is<Jump>() && !(expr.is<Primitive>() && isCheap(expr.to<Primitive>())))
            refuted_.push_back(variable);
    }

    void pass(const Variable* callee, const std::vector<Expr*>& arguments) {
        const std::vector<Variable*>* parameters = callee ? facts_[callee].parameters : nullptr;
        for (size_t i = 0; parameters && i < parameters->size(); ++i)
            depend((*parameters)[i], *arguments[i]);
    }

    void survey(const Expr& expr) {
        if (const auto* let = expr.as<Let>()) {
            assume(let->group);
            const Binding& first = let->group.bindings.front();
            if (!let->group.recursive && !isValue(*first.value) &&
                sizeOf(*first.value, largestSpeculated) <= largestSpeculated) {
                survey(*first.value);
                facts_[first.variable].assumed = true;
                dependOnValue(first.variable, *first.value);
                return survey(*let->body);
            }
        } else if (const auto* join = expr.as<Join>()) {
            assume(join->label, join->parameters);
        } else if (const auto* jump = expr.as<Jump>()) {
            pass(jump->label, jump->arguments);
        } else if (const auto* apply = expr.as<Apply>()) {
            pass(variableOf(*apply->function), apply->arguments);
        }
        forEachChild(expr, [&](const Expr* child) { survey(*child); });
    }

    void rewrite(Expr*& expr) {
        forEachBinder(*expr, [&](Variable* variable) { variable->evaluated |= facts_[variable].assumed; });
        forEachChild(*expr, [&](Expr*& child) { rewrite(child); });
        if (auto* let = expr->as<Let>(); let && facts_[let->group.bindings.front().variable].assumed)
            expr =
                strictLet(program_, let->group.bindings.front().variable, let->group.bindings.front().value, let->body);
    }

    Program& program_;
    Usages usages_;
    PerVariable<Facts> facts_;
    std::vector<const Variable*> refuted_;
};

} // namespace

void speculate(Program& program) {
    Speculator(program).run();
}

} // namespace lazuli::optimize
