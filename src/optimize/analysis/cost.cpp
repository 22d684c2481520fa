#include "optimize/analysis/cost.h"

#include "core/forms.h"
#include "core/traverse.h"

namespace lazuli::optimize {

using namespace core;

namespace {

// A copy of a loop is a new function, and gains nothing unless it is specialised.
constexpr size_t loopSize = 30;

size_t ownSize(const Expr& expr) {
    switch (expr.kind) {
    case ExprKind::Apply: return 1 + (expr.to<Apply>().arguments.size() + 1) / 2;
    case ExprKind::Construct: return (expr.to<Construct>().fields.size() + 1) / 2;
    case ExprKind::Case: return std::max<size_t>(1, expr.to<Case>().alternatives.size());
    case ExprKind::Let:
        return 2 * expr.to<Let>().group.bindings.size() + (expr.to<Let>().group.recursive ? loopSize : 0);
    case ExprKind::Join: return expr.to<Join>().recursive ? loopSize : 1;
    case ExprKind::Primitive:
    case ExprKind::Jump: return 1;
    default: return 0;
    }
}

void add(const Expr& expr, size_t& size, size_t limit) {
    size += ownSize(expr);
    if (size <= limit)
        forEachChild(expr, [&](const Expr* child) { add(*child, size, limit); });
}

} // namespace

size_t sizeOf(const Expr& expr, size_t limit) {
    size_t size = 0;
    add(expr, size, limit);
    return size;
}

bool isCheap(const Primitive& primitive) {
    if (isComparison(primitive.op))
        return primitive.compared != Compared::Any && primitive.compared != Compared::Integer;
    if (primitive.op == Op::Divide || primitive.op == Op::Remainder) {
        const auto* divisor = constantOf<int64_t>(*primitive.operands[1]);
        return divisor && *divisor != 0;
    }
    return info(primitive.op).effect == Effect::Cheap;
}

} // namespace lazuli::optimize
