#include "optimize/analysis/examined.h"

#include "core/forms.h"

#include <utility>

namespace lazuli::optimize {
namespace {

using namespace core;

class Finder {
public:
    explicit Finder(const Program& program) : examined(program), parameters_(program), arguments_(program) {
        for (const Group& group : program.definitions)
            declare(group);
        forEachRoot(program, [&](const Expr* root) { visit(*root, true); });
        while (!pending_.empty()) {
            const Variable* variable = pending_.back();
            pending_.pop_back();
            if (!std::exchange(examined[variable], true))
                pending_.insert(pending_.end(), arguments_[variable].begin(), arguments_[variable].end());
        }
    }

    PerVariable<bool> examined;

private:
    void declare(const Group& group) {
        for (const Binding& binding : group.bindings)
            if (const auto* lambda = binding.value->as<Lambda>())
                parameters_[binding.variable] = &lambda->parameters;
    }

    void pass(const Variable* callee, const std::vector<Expr*>& atoms, bool isTail) {
        const std::vector<Variable*>* parameters = callee && isTail ? parameters_[callee] : nullptr;
        for (size_t i = 0; i < atoms.size(); ++i)
            if (const Variable* argument = variableOf(*atoms[i]))
                (parameters && parameters->size() == atoms.size() ? arguments_[(*parameters)[i]] : pending_)
                    .push_back(argument);
    }

    void visit(const Expr& expr, bool isTail) {
        if (const auto* apply = expr.as<Apply>()) {
            visit(*apply->function, false);
            return pass(variableOf(*apply->function), apply->arguments, isTail);
        }
        if (const auto* jump = expr.as<Jump>())
            return pass(jump->label, jump->arguments, isTail);
        if (const auto* let = expr.as<Let>()) {
            declare(let->group);
            return forEachChild(expr, [&](const Expr* child) { visit(*child, child != let->body || isTail); });
        }
        if (expr.is<Name>() && !isTail)
            pending_.push_back(variableOf(expr));
        if (const auto* join = expr.as<Join>())
            parameters_[join->label] = &join->parameters;
        const Expr* subject = expr.is<Case>() ? expr.to<Case>().subject : nullptr;
        bool hasTails = subject || expr.is<Join>() || expr.is<Lambda>();
        forEachChild(expr, [&](const Expr* child) { visit(*child, isTail && hasTails && child != subject); });
    }

    PerVariable<const std::vector<Variable*>*> parameters_;
    PerVariable<std::vector<const Variable*>> arguments_; // what is passed to a parameter by tail calls
    std::vector<const Variable*> pending_;
};

} // namespace

PerVariable<bool> findExamined(const Program& program) {
    return std::move(Finder(program).examined);
}

} // namespace lazuli::optimize
