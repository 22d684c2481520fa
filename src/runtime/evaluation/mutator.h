// How the runtime's own code allocates and evaluates. Either may move every object, so a value that is needed
// afterwards must be held in a root.
#pragma once

#include "runtime/memory/heap.h"

namespace lazuli::runtime {

struct Mutator {
    Word* heap;
    Value* roots;

    // A slot that the collector keeps up to date, until it is popped or the entry point returns.
    Value& root(Value value) { return *roots++ = value; }
    Value pop() { return *--roots; }

    Result result(Value value) const { return {heap, value}; }

    Value evaluate(Value value) {
        if (!value.isThunk())
            return value;
        if (value.header() == Indirection)
            return value.field(0);
        return enter(infoOf(value.header()).thunkCode, value);
    }

    // The slot that is pushed tells the callee that it does not return to an update frame.
    Value enter(ThunkCode code, Value self) {
        *roots = {};
        return take(code(heap, roots + 1, self));
    }
    Value take(Result result) {
        heap = result.heap;
        return result.value;
    }

    // Makes room, so that `make` can be called for that many words with nothing moving.
    void reserve(size_t words) {
        if (heap + words > registers().heapLimit) [[unlikely]]
            heap = currentHeap().collect(heap, roots, words);
    }
    template <typename... Fields>
    Value make(Tag tag, Word header, Fields... fields) {
        Value object = Value::ofObject(heap, tag);
        *heap++ = header;
        ((*heap++ = Value(fields).bits), ...);
        return object;
    }
    Value makeCons(Value head, Value tail) { return make(FirstTag, consHeader, head, tail); }

    // Its fields are uninitialised, and it may be old: values go in through Heap::store.
    Value allocateBlock(Block block, size_t length) {
        Word* object = nullptr;
        if (length >= Heap::largeWords) {
            object = currentHeap().allocateLarge(heap, roots, length + 1);
        } else {
            reserve(length + 1);
            object = heap;
            heap += length + 1;
        }
        *object = blockHeader(block, length);
        return Value::ofObject(object, FirstTag);
    }
};

} // namespace lazuli::runtime
