#include "optimize/copy.h"

#include "core/traverse.h"

#include <unordered_map>

namespace lazuli::optimize {
namespace {

using namespace core;

class Copier {
public:
    explicit Copier(Program& program) : program_(program) {}

    Expr* copy(const Expr& expr) {
        Expr* made = shallowCopy(expr);
        forEachChild(*made, [&](Expr*& child) { child = copy(*child); });
        return made;
    }

private:
    void bind(Variable*& variable) {
        Variable* fresh = program_.clone(*variable);
        renamed_[variable] = fresh;
        variable = fresh;
    }
    void bind(std::vector<Variable*>& variables) {
        for (Variable*& variable : variables)
            bind(variable);
    }
    void rename(Variable*& variable) {
        if (auto found = renamed_.find(variable); found != renamed_.end())
            variable = found->second;
    }

    Expr* shallowCopy(const Expr& expr) {
        switch (expr.kind) {
        case ExprKind::Literal: return program_.duplicate(expr.to<Literal>());
        case ExprKind::Construct: return program_.duplicate(expr.to<Construct>());
        case ExprKind::Primitive: return program_.duplicate(expr.to<Primitive>());
        case ExprKind::Apply: return program_.duplicate(expr.to<Apply>());
        case ExprKind::Name: {
            Name* name = program_.duplicate(expr.to<Name>());
            rename(name->variable);
            return name;
        }
        case ExprKind::Jump: {
            Jump* jump = program_.duplicate(expr.to<Jump>());
            rename(jump->label);
            return jump;
        }
        case ExprKind::Lambda: {
            Lambda* lambda = program_.duplicate(expr.to<Lambda>());
            bind(lambda->parameters);
            return lambda;
        }
        case ExprKind::Let: {
            Let* let = program_.duplicate(expr.to<Let>());
            for (Binding& binding : let->group.bindings)
                bind(binding.variable);
            return let;
        }
        case ExprKind::Join: {
            Join* join = program_.duplicate(expr.to<Join>());
            bind(join->label);
            bind(join->parameters);
            return join;
        }
        default: {
            Case* match = program_.duplicate(expr.to<Case>());
            bind(match->value);
            for (Alternative& alternative : match->alternatives)
                bind(alternative.fields);
            return match;
        }
        }
    }

    Program& program_;
    std::unordered_map<const Variable*, Variable*> renamed_;
};

} // namespace

Expr* copy(Program& program, const Expr& expr) {
    return Copier(program).copy(expr);
}

} // namespace lazuli::optimize
