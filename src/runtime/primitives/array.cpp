// Building arrays. Compiled code indexes them itself.
#include "runtime/evaluation/failure.h"
#include "runtime/evaluation/thunk.h"

#include <algorithm>
#include <cinttypes>
#include <cstdio>

namespace lazuli::runtime {
namespace {

[[noreturn]] void failIndex(Mutator& mutator, Value array, Value index, Site site) {
    char message[128];
    snprintf(message, sizeof message, "array index %" PRId64 " is outside the bounds %" PRId64 "..%" PRId64,
             index.toInt(), array.field(0).toInt(), array.field(1).toInt());
    failAt(mutator, site, message);
}

// In place: nothing else refers to the cells yet.
Value reverse(Value list) {
    if (list == nil || list.field(1) == nil)
        return list;
    Value reversed = nil;
    while (list != nil) {
        Value rest = list.field(1);
        theHeap.store(list.field(1), reversed);
        reversed = list;
        list = rest;
    }
    return reversed;
}

} // namespace

// Each element first collects the values paired with its index, then becomes `combine` applied to them.
Result lz_array(Word* heap, Value* roots, Value lower, Value upper, Value combine, Value pairs, Site site) {
    Mutator mutator{heap, roots};
    Value& function = mutator.root(combine);
    Value& rest = mutator.root(pairs);
    size_t length = upper.toInt() < lower.toInt() ? 0 : size_t(upper.toInt() - lower.toInt()) + 1;
    Value& array = mutator.root(mutator.allocateBlock(Block::Array, arrayElements + length));
    array.field(0) = lower;
    array.field(1) = upper;
    std::fill_n(&array.field(arrayElements), length, nil);

    for (Value& pair = mutator.root({}); (rest = mutator.evaluate(rest)) != nil; rest = rest.field(1)) {
        pair = mutator.evaluate(rest.field(0));
        Value index = mutator.evaluate(pair.field(0));
        size_t offset = index.toInt() - lower.toInt();
        if (offset >= length)
            failIndex(mutator, array, index, site);
        mutator.reserve(3);
        Value& element = array.field(arrayElements + offset);
        theHeap.store(element, mutator.makeCons(pair.field(1), element));
    }

    for (size_t offset = 0; offset < length; ++offset) {
        mutator.reserve(3);
        Value& element = array.field(arrayElements + offset);
        theHeap.store(element, mutator.make(ThunkTag, headerOf(applicationInfo[0]), function, reverse(element)));
    }
    return mutator.result(array);
}

void lz_fail_index(Word* heap, Value* roots, Value array, Value index, Site site) {
    Mutator mutator{heap, roots};
    failIndex(mutator, array, index, site);
}

} // namespace lazuli::runtime
