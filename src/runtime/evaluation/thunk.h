// The life of a thunk, for code written in C++. runtime/protocol.h states the steps.
#pragma once

#include "runtime/memory/heap.h"
#include "runtime/protocol.h"

namespace lazuli::runtime {

extern const Info aliasInfo;

constexpr Info thunkInfo(ThunkCode code, uint32_t words, uint32_t values, Info::Kind kind = Info::Thunk) {
    return {{code}, words, values, kind, 0, {0}};
}

inline bool isUpdated(Value thunk) {
    return thunk.header() == Indirection;
}

// The value, if that is known without running any code. Otherwise the thunk.
inline Value peek(Value value) {
    return {protocol::evaluate(protocol::direct, value.bits, TagMask, [&](Word) { return value.bits; })};
}

inline bool isBlackHole(Value value) {
    return value.isThunk() && !isUpdated(value) && infoOf(value.header()).kind == Info::BlackHole;
}

// Enough where no failure is caught.
inline void blackHole(Value thunk) {
    Word header = protocol::direct.load(thunk.bits, protocol::thunkHeader);
    protocol::blackHole(protocol::direct, thunk.bits, header + protocol::toBlackHole);
}

inline void blackHole(Value thunk, Value* roots) {
    blackHole(thunk);
    protocol::noteFrame(protocol::direct, thunk.bits, roots);
}

// For code that goes on afterwards.
inline Value update(Value thunk, Value value) {
    if (protocol::overwrite(protocol::direct, thunk.bits, value.bits) && value.isPointer())
        currentHeap().remember(&thunk.field(0));
    return value;
}

// For the end of a thunk's code. The value may be another thunk.
inline protocol::Exit redirect(Value thunk, Value value) {
    return protocol::redirect(protocol::direct, thunk.bits, value.bits);
}

inline void alias(Value thunk, Value target) {
    thunk.header() = headerOf(aliasInfo);
    currentHeap().store(thunk.field(0), target);
}

// The value, or the thunk that will have it.
inline Value endOfAliases(Value value) {
    while (value.isThunk() && (isUpdated(value) || value.header() == headerOf(aliasInfo)))
        value = value.field(0);
    return value;
}

// Two fields: a function, which may be unevaluated, and its argument.
extern const Info applicationInfo[2];

} // namespace lazuli::runtime
