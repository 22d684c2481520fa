// Primitives that walk any data. The parts still to be visited wait on the root stack, the next one on top, so a
// list is walked in constant space and nothing recurses.
#include "runtime/evaluation/failure.h"
#include "runtime/primitives/order.h"

namespace lazuli::runtime {
namespace {

Order compareOutermost(Mutator& mutator, Value left, Value right, Site site) {
    return runtime::compareOutermost(left, right, [&] {
        if (isFunction(left))
            failAt(mutator, site, "functions cannot be compared");
        Order lower = orderOf(left.field(0).toInt(), right.field(0).toInt());
        return lower != Same ? lower : orderOf(left.field(1).toInt(), right.field(1).toInt());
    });
}

// The value of a thunk that has been evaluated, and otherwise the same.
Value settled(Value value) {
    return value.isThunk() && value.header() == Indirection ? value.field(0) : value;
}

[[gnu::noinline]] Result compareAnything(Word* heap, Value* roots, Value left, Value right, Site site) {
    Mutator mutator{heap, roots};
    while (true) {
        if (Order order = compareOutermost(mutator, left, right, site); order != Same)
            return mutator.result({Word(order)});
        // Leading parts that are equal words need not wait.
        size_t count = partCount(left), first = 0;
        while (first < count && !left.field(first).isPointer() && left.field(first) == right.field(first))
            ++first;
        for (size_t i = count; i-- > first;) {
            mutator.root(right.field(i));
            mutator.root(left.field(i));
        }
        if (mutator.roots == roots)
            return mutator.result({Same});
        left = mutator.evaluate(mutator.pop());
        right = settled(mutator.pop());
        if (right.isThunk()) {
            mutator.root(left);
            right = mutator.evaluate(right);
            left = mutator.pop();
        }
    }
}

} // namespace

// The result is an Order, as a raw word. Strings are what is compared most, so their evaluated part is done first.
Result lz_compare(Word* heap, Value* roots, Value left, Value right, Site site) {
    while (left.tag() == FirstTag && right.tag() == FirstTag && left.header() == consHeader) {
        Value first = settled(left.field(0)), second = settled(right.field(0));
        if (first.isPointer() || second.isPointer())
            break;
        if (first != second)
            return {heap, {Word(orderOf(int64_t(first.bits), int64_t(second.bits)))}};
        Value rest = settled(left.field(1)), otherRest = settled(right.field(1));
        if (rest.isThunk() || otherRest.isThunk())
            break;
        if (rest == nil || otherRest == nil)
            return {heap, {Word(orderOf(rest != nil, otherRest != nil))}};
        left = rest;
        right = otherRest;
    }
    return compareAnything(heap, roots, left, right, site);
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
