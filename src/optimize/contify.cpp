// A function that is only tail-called from the body of its `let` and from itself needs no closure and no call: it is a
// join point, or a loop.
#include "core/forms.h"
#include "optimize/analysis/usage.h"
#include "optimize/passes.h"

namespace lazuli::optimize {
namespace {

using namespace core;

constexpr int searchBudget = 2000; // nodes looked at for one function, which keeps the pass linear

class Contifier {
public:
    explicit Contifier(Program& program) : program_(program), usages_(program) {}

    void visit(Expr*& expr) {
        forEachChild(*expr, [&](Expr*& child) { visit(child); });
        auto* let = expr->as<Let>();
        if (!let || let->group.bindings.size() != 1)
            return;
        Variable* function = let->group.bindings.front().variable;
        auto* lambda = let->group.bindings.front().value->as<Lambda>();
        if (!lambda || usages_[function].escapes())
            return;
        std::vector<Expr**> calls;
        budget_ = searchBudget;
        findTailCalls(let->body, function, lambda->parameters.size(), calls);
        findTailCalls(lambda->body, function, lambda->parameters.size(), calls);
        if (calls.size() != usages_[function].count)
            return;
        for (Expr** site : calls)
            *site = program_.remake<Jump>(**site, function, (*site)->to<Apply>().arguments);
        expr =
            program_.remake<Join>(*lambda, function, lambda->parameters, lambda->body, let->body, let->group.recursive);
    }

private:
    void findTailCalls(Expr*& expr, const Variable* function, size_t arity, std::vector<Expr**>& calls) {
        if (--budget_ < 0 || forEachTail(*expr, [&](Expr*& tail) { findTailCalls(tail, function, arity, calls); }))
            return;
        if (auto* apply = expr->as<Apply>();
            apply && variableOf(*apply->function) == function && apply->arguments.size() == arity)
            calls.push_back(&expr);
    }

    Program& program_;
    Usages usages_;
    int budget_ = 0;
};

} // namespace

void contify(Program& program) {
    Contifier contifier(program);
    forEachRoot(program, [&](Expr*& root) { contifier.visit(root); });
}

} // namespace lazuli::optimize
