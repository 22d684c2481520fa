// How the runtime's own code allocates and evaluates. Either may move every object, so a value that is needed
// afterwards must be held in a root.
#pragma once

#include "runtime/memory/heap.h"
#include "runtime/protocol.h"

namespace lazuli::runtime {

inline bool lacksRoom(const Word* heap, size_t words) {
    return protocol::lacksRoom(protocol::direct, heap, words);
}

// Takes words for which there is room. The fields are left to the caller.
inline Value allocate(Word*& heap, Tag tag, Word header, size_t words) {
    *heap = header;
    return {protocol::allocate(protocol::direct, heap, tag, words)};
}

// `force` is given a thunk's code, if that has to run.
Value evaluate(Value value, auto force) {
    auto run = [&](Word header) { return force(infoOf(header).thunkCode).bits; };
    return {protocol::evaluate(protocol::direct, value.bits, TagMask, run)};
}

struct Mutator {
    Word* heap;
    Value* roots;

    // A slot that the collector keeps up to date, until it is popped or the entry point returns.
    Value& root(Value value) { return *roots++ = value; }
    Value pop() { return *--roots; }

    Result result(Value value) const { return {heap, value}; }

    Value evaluate(Value value) {
        return runtime::evaluate(value, [&](ThunkCode code) { return enter(code, value); });
    }

    Value enter(ThunkCode code, Value self) {
        *roots = protocol::topOfFrame(false);
        return take(code(heap, roots + 1, self));
    }
    Value enter(Program::Main main) { return enter(main.code, main.self); }
    Value take(Result result) {
        heap = result.heap;
        return result.value;
    }

    // Makes room, so that `make` can be called for that many words with nothing moving.
    void reserve(size_t words) {
        if (lacksRoom(heap, words)) [[unlikely]]
            heap = currentHeap().collect(heap, roots, words);
    }
    template <typename... Fields>
    Value make(Tag tag, Word header, Fields... fields) {
        [[maybe_unused]] Word* field = heap;
        Value object = allocate(heap, tag, header, 1 + sizeof...(fields));
        ((*++field = Value(fields).bits), ...);
        return object;
    }
    Value makeCons(Value head, Value tail) { return make(FirstTag, consHeader, head, tail); }

    // Its fields are uninitialised, and it may be old: values go in through Heap::store.
    Value allocateBlock(Block block, size_t length) {
        if (length < Heap::largeWords) {
            reserve(length + 1);
            return allocate(heap, FirstTag, blockHeader(block, length), length + 1);
        }
        Word* object = currentHeap().allocateLarge(heap, roots, length + 1);
        *object = blockHeader(block, length);
        return Value::ofObject(object, FirstTag);
    }
};

} // namespace lazuli::runtime
