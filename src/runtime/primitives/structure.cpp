// Primitives that walk any data. The parts still to be visited wait on the root stack, the next one on top, so a
// list is walked in constant space and nothing recurses.
#include "runtime/evaluation/failure.h"
#include "runtime/primitives/integer.h"

namespace lazuli::runtime {
namespace {

template <typename T>
Order orderOf(T left, T right) {
    return left < right ? Before : left > right ? After : left == right ? Same : Unordered;
}

// Compares two evaluated values of one type, without looking at their parts.
Order compareOutermost(Mutator& mutator, Value left, Value right, Site site) {
    if (!left.isPointer() && !right.isPointer())
        return orderOf(int64_t(left.bits), int64_t(right.bits));
    if (isConstructor(left))
        return orderOf(positionOf(left), positionOf(right));
    if (isInteger(left))
        return compareIntegers(left, right);
    if (isFunction(left))
        failAt(mutator, site, "functions cannot be compared");
    if (isBlock(left, Block::Double))
        return orderOf(doubleOf(left), doubleOf(right));
    Order lower = orderOf(left.field(0).toInt(), right.field(0).toInt());
    return lower != Same ? lower : orderOf(left.field(1).toInt(), right.field(1).toInt());
}

} // namespace

// The result is an Order, as a raw word.
Result lz_compare(Word* heap, Value* roots, Value left, Value right, Site site) {
    Mutator mutator{heap, roots};
    while (true) {
        if (Order order = compareOutermost(mutator, left, right, site); order != Same)
            return mutator.result({Word(order)});
        for (size_t i = partCount(left); i-- > 0;) {
            mutator.root(right.field(i));
            mutator.root(left.field(i));
        }
        if (mutator.roots == roots)
            return mutator.result({Same});
        left = mutator.evaluate(mutator.pop());
        right = mutator.pop();
        if (right.isThunk()) {
            mutator.root(left);
            right = mutator.evaluate(right);
            left = mutator.pop();
        }
    }
}

Result lz_force(Word* heap, Value* roots, Value value) {
    Mutator mutator{heap, roots};
    Value& whole = mutator.root(value);
    for (mutator.root(value); mutator.roots != roots + 1;) {
        Value part = mutator.evaluate(mutator.pop());
        for (size_t i = partCount(part); i-- > 0;)
            if (part.field(i).isPointer())
                mutator.root(part.field(i));
    }
    return mutator.result(whole);
}

} // namespace lazuli::runtime
