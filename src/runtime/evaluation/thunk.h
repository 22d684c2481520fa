// The life of a thunk. Its code turns it into a black hole, computes, and overwrites it with an indirection.
//
// When the last thing it does is to call a function, it pushes `updateMarker`. A function whose last act is to
// evaluate a thunk looks for that marker, and on finding it returns the thunk unevaluated. The first thunk then
// becomes an alias of the second and enters it by a tail call, so a chain of such thunks needs one frame.
#pragma once

#include "runtime/memory/heap.h"

namespace lazuli::runtime {

extern const Info aliasInfo;

constexpr Info thunkInfo(ThunkCode code, uint32_t words, uint32_t values, Info::Kind kind = Info::Thunk) {
    return {{code}, words, values, kind, 0, {0}};
}

inline void blackHole(Value thunk, Value* roots) {
    thunk.header() += sizeof(Info);
    thunk.field(0) = {reinterpret_cast<Word>(roots)};
}

inline Value update(Value thunk, Value value) {
    thunk.header() = Indirection;
    currentHeap().store(thunk.field(0), value);
    return value;
}

inline void alias(Value thunk, Value target) {
    thunk.header() = headerOf(aliasInfo);
    currentHeap().store(thunk.field(0), target);
}

// The value, or the thunk that will have it.
inline Value endOfAliases(Value value) {
    while (value.isThunk() && (value.header() == Indirection || value.header() == headerOf(aliasInfo)))
        value = value.field(0);
    return value;
}

// Two fields: a function, which may be unevaluated, and its argument.
extern const Info applicationInfo[2];

} // namespace lazuli::runtime
