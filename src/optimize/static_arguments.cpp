// The static argument transformation, after Santos, "Compilation by transformation in non-strict functional languages",
// for arguments that are functions.
//
//   rec map = \f xs. ... map f ys ...      becomes      map = \f xs. let rec go = \xs. ... go ys ... in go xs
//
// The result is not recursive, so the simplifier can inline it where `f` is known. Elsewhere lambda lifting undoes it.
#include "core/forms.h"
#include "core/passes/passes.h"
#include "optimize/analysis/usage.h"
#include "optimize/passes.h"

#include <algorithm>
#include <utility>

namespace lazuli::optimize {
namespace {

using namespace core;

class Hoister {
public:
    explicit Hoister(Program& program) : program_(program), usages_(program), valueOf_(program) {}

    void visit(Expr& expr) {
        if (auto* let = expr.as<Let>()) {
            visit(let->group);
            return visit(*let->body);
        }
        if (const auto* match = expr.as<Case>())
            valueOf_[match->value] = variableOf(*match->subject);
        forEachChild(expr, [&](Expr* child) { visit(*child); });
    }

    void visit(Group& group) {
        for (Binding& binding : group.bindings)
            visit(*binding.value);
        if (auto* lambda = group.bindings.front().value->as<Lambda>();
            lambda && group.recursive && group.bindings.size() == 1)
            hoist(group.bindings.front().variable, *lambda);
    }

private:
    // False if the function is used in any other way.
    static bool findCalls(Expr& expr, const Variable* function, size_t arity, std::vector<Apply*>& calls) {
        auto* apply = expr.as<Apply>();
        bool isCall = apply && variableOf(*apply->function) == function && apply->arguments.size() >= arity;
        if (isCall)
            calls.push_back(apply);
        bool onlyCalls = variableOf(expr) != function;
        forEachChild(expr, [&](Expr*& child) {
            if (!isCall || &child != &apply->function)
                onlyCalls &= findCalls(*child, function, arity, calls);
        });
        return onlyCalls;
    }

    void hoist(Variable* function, Lambda& lambda) {
        std::vector<Variable*>& parameters = lambda.parameters;
        std::vector<Apply*> calls;
        if (std::ranges::none_of(parameters, [&](const Variable* each) { return usages_[each].applied; }) ||
            !findCalls(*lambda.body, function, parameters.size(), calls))
            return;
        std::vector<bool> isStatic;
        for (size_t i = 0; i < parameters.size(); ++i) {
            auto passesOn = [&](const Apply* call) {
                const Variable* argument = variableOf(*call->arguments[i]);
                return argument && (argument == parameters[i] || valueOf_[argument] == parameters[i]);
            };
            isStatic.push_back(usages_[parameters[i]].applied && std::ranges::all_of(calls, passesOn));
        }
        if (std::ranges::count(isStatic, true) == 0 || std::ranges::count(isStatic, false) == 0)
            return;

        Variable* loop = program_.clone(*function);
        loop->global = false;
        std::vector<Variable*> varying;
        Apply* start = call(program_, loop, {}, lambda.span);
        for (size_t i = 0; i < parameters.size(); ++i) {
            if (!isStatic[i]) {
                varying.push_back(std::exchange(parameters[i], program_.clone(*parameters[i])));
                start->arguments.push_back(program_.name(parameters[i]));
            }
        }
        for (Apply* recursion : calls) {
            recursion->function = program_.name(loop);
            for (size_t i = parameters.size(); i-- > 0;)
                if (isStatic[i])
                    recursion->arguments.erase(recursion->arguments.begin() + i);
        }
        Expr* inner = program_.remake<Lambda>(lambda, std::move(varying), lambda.body, lambda.results);
        lambda.body = program_.remake<Let>(lambda, Group{true, {{loop, inner}}}, start);
    }

    Program& program_;
    Usages usages_;
    PerVariable<const Variable*> valueOf_; // the variable whose value a Case names
};

} // namespace

void hoistStaticFunctions(Program& program) {
    Hoister hoister(program);
    for (Group& group : program.definitions)
        hoister.visit(group);
    if (program.main)
        hoister.visit(*program.main);
    splitGroups(program);
}

} // namespace lazuli::optimize
