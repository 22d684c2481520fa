#include "machines/primitives.h"

#include "core/arithmetic.h"
#include "reduce/closed_primitives.h"
#include "runtime/evaluation/failure.h"
#include "runtime/evaluation/thunk.h"
#include "runtime/primitives/order.h"
#include "runtime/primitives/text.h"

namespace lazuli::machines {
namespace {

using core::Op;
using namespace runtime;

bool isBool(Value value) {
    return value == Value::ofBool(true) || value == Value::ofBool(false);
}

// The runtime's own comparison trusts the types.
Order compareUntyped(Mutator& mutator, Value left, Value right, Site site) {
    Order order = Same;
    walkTogether(mutator, left, right, [&](Value one, Value other) {
        if (!areAlike(one, other))
            stuck(site, "two values of one kind");
        order = compareOutermost(one, other, [] { return Same; });
        return order == Same;
    });
    return order;
}

std::partial_ordering compare(Mutator& mutator, const Operation& operation, Value left, Value right) {
    if (!operation.typed)
        return asOrdering(compareUntyped(mutator, left, right, operation.site));
    return asOrdering(Order(mutator.take(lz_compare(mutator.heap, mutator.roots, left, right, operation.site)).bits));
}

Value index(Mutator& mutator, Value array, Value position, Site site) {
    size_t offset = position.toInt() - array.field(0).toInt();
    if (offset >= blockLength(array.header()) - arrayElements)
        lz_fail_index(mutator.heap, mutator.roots, array, position, site);
    return array.field(arrayElements + offset);
}

} // namespace

Value perform(Mutator& mutator, const Operation& operation, Value* operands) {
    Op op = operation.op;
    Site site = operation.site;
    size_t count = operation.arity();
    for (size_t i = 0; i < count; ++i) {
        if (core::info(op).operands[i] != 'l')
            operands[i] = mutator.evaluate(operands[i]);
        if (!operation.typed && !core::isComparison(op) && op != Op::NoMatch && op != Op::Seq &&
            !(op == Op::Not ? isBool(operands[i]) : isInteger(operands[i])))
            stuck(site, op == Op::Not ? "a Boolean" : "a number");
    }
    Value given[4] = {};
    std::copy_n(operands, count, given);
    if (operation.reversed)
        std::reverse(given, given + count);
    Value a = given[0], b = given[1];
    auto [heap, roots] = mutator;

    if (core::isComparison(op))
        return Value::ofBool(core::holds(op, compare(mutator, operation, a, b)));
    if (core::isWordArithmetic(op)) {
        std::optional<Value> value = reduce::computeWords(mutator, op, a, given[count - 1]);
        if (!value)
            failAt(mutator, site, "division by zero");
        return *value;
    }
    switch (op) {
    case Op::Not: return Value::ofBool(a == Value::ofBool(false));
    case Op::And: return a == Value::ofBool(true) ? b : a;
    case Op::Or: return a == Value::ofBool(true) ? a : b;
    case Op::Seq: return b;
    case Op::Index: return index(mutator, a, b, site);
    case Op::LowerBound: return a.field(0);
    case Op::UpperBound: return a.field(1);
    case Op::Fail: lz_fail(heap, roots, a); break;
    case Op::NoMatch: failAt(mutator, site, &Symbol(readText(mutator, a).data()).text().front());
    case Op::Exit: lz_exit(heap, roots, a); break;
    case Op::Trace: mutator.take(lz_trace(heap, roots, a)); return operands[1];
    default: break;
    }
    return mutator.take(reduce::callRuntime(heap, roots, op, given, site));
}

Value suspend(Mutator& mutator, Value function) {
    mutator.root(function);
    mutator.reserve(3);
    return mutator.make(ThunkTag, headerOf(applicationInfo[0]), mutator.pop(), Value::ofConstant(TupleFamily, 0));
}

void stuck(Site site, const char* wanted) {
    stop(Remedy::ReduceInstead, site, "the program is stuck: %s was needed here", wanted);
}

} // namespace lazuli::machines
