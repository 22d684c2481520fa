// A value is one word. Its low bits say what the rest is:
//
//   ......0   an Int, in the upper 63 bits, so that addition and comparison need no untagging
//   ....001   a pointer to a thunk, which may have been evaluated since
//   ....011   a pointer to a function, a block, or the first of a type's constructors that have fields
//   ....101   a pointer to any later constructor with fields
//   ..00111   a constructor without fields: 16 bits of position, then its family
//   ..01111   a Char
//   ..10111   an Integer that fits in 59 bits; no other Integer does
//   ..11111   the marker of an update frame, found only on the root stack
//
// Two values of one type that are not pointers are ordered as their words are.
#pragma once

#include <cstddef>
#include <cstdint>

namespace lazuli::runtime {

using Word = uint64_t;

enum Tag : Word { ThunkTag = 1, FirstTag = 3, LaterTag = 5, ImmediateTag = 7, TagMask = 7 };
enum Immediate : Word { ConstantKind = 0x07, CharKind = 0x0F, SmallIntegerKind = 0x17, MarkerKind = 0x1F };
constexpr unsigned immediateShift = 5;
constexpr unsigned positionBits = 16;
constexpr Word positionMask = (Word(1) << positionBits) - 1;

// Where a type's constructors start in the program's table of names.
enum Family : uint32_t {
    ListFamily = 0,
    BoolFamily = 2,
    OptionFamily = 4,
    OkFamily = 6,
    TupleFamily = 8,
    FirstDeclaredFamily = 9,
};

struct Value {
    Word bits;

    static constexpr Value ofInt(int64_t number) { return {Word(number) << 1}; }
    static constexpr Value ofChar(int64_t code) { return {Word(code) << immediateShift | CharKind}; }
    static constexpr Value ofSmallInteger(int64_t number) {
        return {Word(number) << immediateShift | SmallIntegerKind};
    }
    static constexpr Value ofConstant(uint32_t family, uint32_t position) {
        return {(Word(family) << positionBits | position) << immediateShift | ConstantKind};
    }
    static constexpr Value ofBool(bool truth) { return ofConstant(BoolFamily, truth); }
    static Value ofObject(const Word* object, Tag tag) { return {reinterpret_cast<Word>(object) + tag}; }

    constexpr bool operator==(const Value&) const = default;

    constexpr Tag tag() const { return Tag(bits & TagMask); }
    constexpr bool isInt() const { return !(bits & 1); }
    constexpr bool isThunk() const { return tag() == ThunkTag; }
    constexpr bool isPointer() const { return !isInt() && tag() != ImmediateTag; }
    constexpr bool is(Immediate kind) const { return (bits & MarkerKind) == kind; }

    constexpr int64_t toInt() const { return int64_t(bits) >> 1; }
    // A Char's code, or a small Integer's value.
    constexpr int64_t payload() const { return int64_t(bits) >> immediateShift; }

    Word* object() const { return reinterpret_cast<Word*>(bits & ~Word(TagMask)); }
    Word& header() const { return object()[0]; }
    Value& field(size_t index) const { return reinterpret_cast<Value*>(object())[index + 1]; }
};

constexpr Value nil = Value::ofConstant(ListFamily, 0);
constexpr Value updateMarker{MarkerKind};

constexpr bool fitsSmallInteger(int64_t number) {
    return Value::ofSmallInteger(number).payload() == number;
}

} // namespace lazuli::runtime
