// The heap protocol: how any code allocates, and how it evaluates and updates thunks.
//
// A thunk's code turns it into a black hole, computes, and overwrites it with an indirection. When the last thing that
// it does is to call a function, it pushes `updateMarker`. A function whose last act is to evaluate a thunk looks for
// that marker, and on finding it returns the thunk unevaluated. The first thunk then becomes an alias of the second and
// enters it by a tail call, so a chain of such thunks needs one frame.
//
// Each step is written once, for a target `on`. `Direct` performs it, for the runtime, the interpreter and the
// machines. The target in native/emit/heap.cpp has words that are names, and writes the step as LLVM IR.
#pragma once

#include "runtime/abi.h"

namespace lazuli::runtime::protocol {

// In bytes: from a tagged pointer to a thunk's first two words, and from a thunk's Info to its black hole's.
constexpr int64_t thunkHeader = -int64_t(ThunkTag);
constexpr int64_t thunkField = thunkHeader + sizeof(Word);
constexpr Word toBlackHole = sizeof(Info);

// The rest of a step, where that is too long or too rare to stand in line.
struct Routine {
    const char* name;
    ThunkCode code;
};
constexpr Routine entering{"lz_enter", lz_enter};
constexpr Routine redirecting{"lz_redirect", lz_redirect};
constexpr Routine remembering{"lz_remember", lz_remember};

// Allocation

// If so, the code must collect before it allocates that many words.
auto lacksRoom(auto& on, const auto& heap, size_t words) {
    auto end = heap + words;
    return end > on.read(&Registers::heapLimit);
}

auto allocate(auto& on, auto& heap, Tag tag, size_t words) {
    auto object = on.wordOf(heap) + tag;
    heap = heap + words;
    return object;
}

auto isOld(auto& on, const auto& address) {
    auto base = on.read(&Registers::youngBase), size = on.read(&Registers::youngSize);
    return address - base >= size;
}

// In a profiled run, the account that paid for the word at an address. Any tag is ignored.
inline uint32_t& stampOf(Word address) {
    return *reinterpret_cast<uint32_t*>(registers().stamps + address / sizeof(Word) * sizeof(uint32_t));
}

// Evaluation

// A value's type may rule out some tags, and then fewer bits need testing.
auto isThunk(const auto& value, Word tagBits = TagMask) {
    return (value & tagBits) == (ThunkTag & tagBits);
}

// `force` is given the header of a thunk whose code has to run.
auto evaluate(auto& on, const auto& value, Word tagBits, auto force) {
    auto ofThunk = [&] {
        auto header = on.load(value, thunkHeader), stored = on.load(value, thunkField);
        return on.branch(header == Indirection, stored, [&] { return force(header); });
    };
    return on.branch(isThunk(value, tagBits), ofThunk, value);
}

// As the last act of a function. The routine looks for the update marker.
auto tailEvaluate(auto& on, const auto& value) {
    return on.branch(isThunk(value), [&] { return on.tailCall(entering, value); }, value);
}

// Update

// The collector follows no field of a black hole, so the thunk's variables are free to go.
void blackHole(auto& on, const auto& thunk, const auto& header) {
    on.store(thunk, thunkHeader, header);
}

// Where a failure may be caught, this tells the black holes inside the `catch` from those outside.
void noteFrame(auto& on, const auto& thunk, const auto& roots) {
    on.store(thunk, thunkField, on.wordOf(roots));
}

// Says whether the collector must be told, since an old object may now point to a young one.
auto overwrite(auto& on, const auto& thunk, const auto& value) {
    on.store(thunk, thunkHeader, Indirection);
    on.store(thunk, thunkField, value);
    return isOld(on, thunk);
}

// The last act of a thunk, when it has an evaluated value.
auto update(auto& on, const auto& thunk, const auto& value) {
    return on.rarely(overwrite(on, thunk, value), [&] { return on.tailCall(remembering, thunk); }, value);
}

// The same, when it may have another thunk.
auto redirect(auto& on, const auto& thunk, const auto& value) {
    auto toThunk = [&] {
        on.store(thunk, thunkField, value);
        return on.tailCall(redirecting, thunk);
    };
    return on.branch(isThunk(value), toThunk, [&] { return update(on, thunk, value); });
}

// What a caller leaves on top of the root stack. One that pushed nothing would show the marker of its own caller.
constexpr Value topOfFrame(bool updates) {
    return updates ? updateMarker : Value();
}

inline bool returnsToUpdate(const Value* roots) {
    return roots[-1] == topOfFrame(true);
}

// How a function ends: by a tail call of `code` on the value or, with no code, by returning it.
struct Exit {
    explicit Exit(Word value, ThunkCode code = nullptr) : value{value}, code(code) {}

    Value value;
    ThunkCode code;
};

// Only a statement of the function itself can be a tail call.
#define LAZULI_TAKE_EXIT(heap, roots, exit)                                                                            \
    do {                                                                                                               \
        const ::lazuli::runtime::protocol::Exit taken = (exit);                                                        \
        if (taken.code) [[clang::musttail]]                                                                            \
            return taken.code(heap, roots, taken.value);                                                               \
        return {heap, taken.value};                                                                                    \
    } while (false)

// An arm of a branch is either more code, or a word that the step ends with.
struct Direct {
    static auto read(auto Registers::* field) { return registers().*field; }
    static Word wordOf(const void* pointer) { return reinterpret_cast<Word>(pointer); }
    static Word load(Word object, int64_t offset) { return *reinterpret_cast<Word*>(object + offset); }
    static void store(Word object, int64_t offset, Word word) { *reinterpret_cast<Word*>(object + offset) = word; }
    static Exit tailCall(Routine routine, Word self) { return Exit(self, routine.code); }

    static auto branch(bool test, auto yes, auto no) { return test ? yes() : no(); }
    static auto branch(bool test, auto yes, Word no) { return test ? yes() : decltype(yes())(no); }
    static auto branch(bool test, Word yes, auto no) { return branch(!test, no, yes); }
    static auto rarely(bool test, auto yes, Word no) { return branch(__builtin_expect(test, false), yes, no); }
};
constexpr Direct direct;

} // namespace lazuli::runtime::protocol
