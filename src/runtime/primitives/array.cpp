// Building arrays. Compiled code indexes them itself.
//
// An element is a function applied to all the values paired with its index. The function is nearly always `hd`, and
// then the element is simply the first value, with no list and no thunk.
#include "runtime/evaluation/failure.h"
#include "runtime/evaluation/thunk.h"

#include <algorithm>
#include <cinttypes>
#include <cstdio>

namespace lazuli::runtime {
namespace {

// An element that has no value yet. Nothing else in the heap looks like this.
constexpr Value vacant = updateMarker;

size_t lengthOf(Value array) {
    return blockLength(array.header()) - arrayElements;
}

Value& elementOf(Mutator& mutator, Value array, Value index, Site site) {
    size_t offset = index.toInt() - array.field(0).toInt();
    if (offset >= lengthOf(array))
        lz_fail_index(mutator.heap, mutator.roots, array, index, site);
    return array.field(arrayElements + offset);
}

// In place: nothing else refers to the cells yet.
Value reverse(Value list) {
    Value reversed = nil;
    while (list != vacant) {
        Value rest = list.field(1);
        currentHeap().store(list.field(1), reversed);
        reversed = list;
        list = rest;
    }
    return reversed;
}

// Applies the function to each element's list or, if the values were stored directly, only where there was none.
Result finish(Mutator& mutator, Value built, Value combine, bool direct) {
    if (direct && std::ranges::find(&built.field(arrayElements), &built.field(arrayElements + lengthOf(built)),
                                    vacant) == &built.field(arrayElements + lengthOf(built)))
        return mutator.result(built);
    Value& array = mutator.root(built);
    Value& function = mutator.root(combine);
    for (size_t i = arrayElements; i < arrayElements + lengthOf(array); ++i) {
        if (direct && array.field(i) != vacant)
            continue;
        mutator.reserve(3);
        currentHeap().store(array.field(i),
                            mutator.make(ThunkTag, headerOf(applicationInfo[0]), function, reverse(array.field(i))));
    }
    return mutator.result(array);
}

Result build(Mutator mutator, Value lower, Value upper, Value combine, Value pairs, Site site, bool direct) {
    Value& function = mutator.root(combine);
    Value& rest = mutator.root(pairs);
    Value& array = mutator.root(mutator.take(lz_array_new(mutator.heap, mutator.roots, lower, upper)));
    for (Value& pair = mutator.root({}); (rest = mutator.evaluate(rest)) != nil; rest = rest.field(1)) {
        pair = mutator.evaluate(rest.field(0));
        Value index = mutator.evaluate(pair.field(0));
        if (!direct)
            mutator.reserve(3);
        Value& element = elementOf(mutator, array, index, site);
        if (!direct)
            currentHeap().store(element, mutator.makeCons(pair.field(1), element));
        else if (element == vacant)
            currentHeap().store(element, pair.field(1));
    }
    return finish(mutator, array, function, direct);
}

} // namespace

Result lz_array(Word* heap, Value* roots, Value lower, Value upper, Value combine, Value pairs, Site site) {
    return build({heap, roots}, lower, upper, combine, pairs, site, false);
}

Result lz_array_of_firsts(Word* heap, Value* roots, Value lower, Value upper, Value combine, Value pairs, Site site) {
    return build({heap, roots}, lower, upper, combine, pairs, site, true);
}

// These three are `lz_array_of_firsts` in steps, for when the list of pairs has been fused away.
Result lz_array_new(Word* heap, Value* roots, Value lower, Value upper) {
    Mutator mutator{heap, roots};
    size_t length = upper.toInt() < lower.toInt() ? 0 : size_t(upper.toInt() - lower.toInt()) + 1;
    Value array = mutator.allocateBlock(Block::Array, arrayElements + length);
    array.field(0) = lower;
    array.field(1) = upper;
    std::fill_n(&array.field(arrayElements), length, vacant);
    return mutator.result(array);
}

Result lz_array_offer(Word* heap, Value* roots, Value array, Value index, Value value, Site site) {
    Mutator mutator{heap, roots};
    if (Value& element = elementOf(mutator, array, index, site); element == vacant)
        currentHeap().store(element, value);
    return {heap, array};
}

Result lz_array_finish(Word* heap, Value* roots, Value array, Value combine) {
    Mutator mutator{heap, roots};
    return finish(mutator, array, combine, true);
}

void lz_fail_index(Word* heap, Value* roots, Value array, Value index, Site site) {
    Mutator mutator{heap, roots};
    char message[128];
    snprintf(message, sizeof message, "array index %" PRId64 " is outside the bounds %" PRId64 "..%" PRId64,
             index.toInt(), array.field(0).toInt(), array.field(1).toInt());
    failAt(mutator, site, message);
}

} // namespace lazuli::runtime
