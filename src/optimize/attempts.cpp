// Cheap eagerness at run time. `let t = n + 1` cannot be speculated if n may be a thunk, but whether it is one is a
// test of its tag. So a small thunk that calls nothing is first *attempted*, and is made only if the attempt meets a
// thunk or would fail. So a lazy counter that starts out evaluated never grows a chain.
#include "core/forms.h"
#include "core/traverse.h"
#include "optimize/analysis/cost.h"
#include "optimize/passes.h"

namespace lazuli::optimize {
namespace {

using namespace core;

constexpr size_t largestAttempted = 40;

class Marker {
public:
    explicit Marker(const Program& program) : madeIn_(program) {}

    void visit(const Expr& expr, const void* body) {
        const auto* let = expr.as<Let>();
        if (!let)
            return forEachChild(expr, [&](const Expr* child) { visit(*child, body); });
        for (const Binding& binding : let->group.bindings) {
            const Expr& value = *binding.value;
            visit(value, &value);
            binding.variable->attempted = !let->group.recursive && !isValue(value) && !isAtom(value) &&
                                          sizeOf(value, largestAttempted) <= largestAttempted && mayFinish(value, body);
            if (!isValue(value) && !binding.variable->attempted)
                madeIn_[binding.variable] = body;
        }
        visit(*let->body, body);
    }

private:
    bool mayFinish(const Expr& expr, const void* body) {
        if (const auto* primitive = expr.as<Primitive>())
            return isCheap(*primitive) || primitive->op == Op::Divide || primitive->op == Op::Remainder ||
                   primitive->op == Op::Index || info(primitive->op).result == '!';
        if (expr.is<Apply>() || expr.is<Let>() || (expr.is<Join>() && expr.to<Join>().recursive) ||
            constantOf<String>(expr))
            return false;
        // A thunk that the same code has just made has had no chance to be evaluated.
        if (const auto* match = expr.as<Case>();
            match && match->subject->is<Name>() && madeIn_[variableOf(*match->subject)] == body)
            return false;
        bool all = true;
        if (expr.is<Case>() || expr.is<Join>())
            forEachChild(expr, [&](const Expr* child) { all = all && mayFinish(*child, body); });
        return all;
    }

    PerVariable<const void*> madeIn_; // for a thunk, the function or thunk that makes it
};

} // namespace

void markAttempts(Program& program) {
    Marker marker(program);
    forEachRoot(program, [&](const Expr* root) { marker.visit(*root, root); });
}

} // namespace lazuli::optimize
