// The order of values, for every engine that keeps them on the heap. Two values are compared at their outermost
// constructors, and while those are the same, part by part from the left.
#pragma once

#include "runtime/evaluation/mutator.h"
#include "runtime/primitives/integer.h"

#include <compare>

namespace lazuli::runtime {

template <typename T>
Order orderOf(T left, T right) {
    return left < right ? Before : left > right ? After : left == right ? Same : Unordered;
}

inline std::partial_ordering asOrdering(Order order) {
    return order == Unordered ? std::partial_ordering::unordered : int64_t(order) <=> 0;
}

// Whether two evaluated values are constructors of one type.
inline bool haveOneType(Value left, Value right) {
    return isConstructor(left) && isConstructor(right) && familyOf(left) == familyOf(right) &&
           (familyOf(left) != TupleFamily || partCount(left) == partCount(right));
}

// Whether an untyped program may compare them. It has only Integers, constructors and functions.
inline bool areAlike(Value left, Value right) {
    return haveOneType(left, right) || (isInteger(left) && isInteger(right));
}

// Of two evaluated values of one type, without looking at their parts. Functions and arrays are left to `other()`.
Order compareOutermost(Value left, Value right, const auto& other) {
    if (!left.isPointer() && !right.isPointer())
        return orderOf(int64_t(left.bits), int64_t(right.bits));
    if (isConstructor(left))
        return orderOf(positionOf(left), positionOf(right));
    if (isInteger(left))
        return compareIntegers(left, right);
    if (isBlock(left, Block::Double))
        return orderOf(doubleOf(left), doubleOf(right));
    return other();
}

// Evaluates each pair that a comparison would meet, for as long as `goesOn(left, right)` says that they are the same.
// The pairs still to come wait on the root stack.
void walkTogether(Mutator& mutator, Value left, Value right, const auto& goesOn) {
    Value* base = mutator.roots;
    mutator.root(right);
    mutator.root(left);
    while (mutator.roots != base) {
        mutator.roots[-1] = mutator.evaluate(mutator.roots[-1]);
        right = mutator.evaluate(mutator.roots[-2]);
        left = mutator.pop();
        mutator.pop();
        if (!goesOn(left, right))
            break;
        for (size_t i = partCount(left); i-- > 0;) {
            mutator.root(right.field(i));
            mutator.root(left.field(i));
        }
    }
    mutator.roots = base;
}

} // namespace lazuli::runtime
