// An object is a header word followed by its fields. The header's low bits say how to read it:
//
//   ...000   the address of an Info: a function or a thunk
//   ...010   a constructor: 21 bits of field count, 16 of position, 24 of family
//   ...100   a block: 5 bits of kind, then its length in words
//   ...110   an evaluated thunk, whose first field holds its value
//   .....1   moved by the collector: the header is the new pointer
//
// Objects that the compiler lays out statically look the same, with a mark word in front of the header.
#pragma once

#include "runtime/value.h"

// The convention of all compiled code. No register is saved by the callee, since a collection could move what it
// held, and ten words are passed in registers.
#define LAZULI_CODE __attribute__((preserve_none))

namespace lazuli::runtime {

// What compiled code returns: where the next object goes, and a value.
struct Result {
    Word* heap;
    Value value;
};

using ThunkCode = LAZULI_CODE Result (*)(Word* heap, Value* roots, Value self);
using FunctionCode = LAZULI_CODE Result (*)(Word* heap, Value* roots, Value self, Value, Value, Value, Value, Value,
                                            Value, Value);

// Words passed in registers after the two pointers; any more go through Registers::overflow.
constexpr size_t registerWords = 8;
// The most arguments that a call to an unknown function passes at once.
constexpr size_t maxApplied = registerWords - 1;
// The most parameters that a function has; the compiler curries a longer one.
constexpr size_t maxArity = 64;

// What all closures of one λ or thunk share. A thunk's Info is followed directly by the Info of its black hole.
struct Info {
    enum Kind : uint32_t {
        Function,
        Thunk,
        Selector,  // a thunk for field `number` of its one captured value, which the collector may select itself
        Alias,     // a thunk that has the value of the thunk in its field
        BlackHole, // a thunk under evaluation; its field is how high the root stack was when it was entered
    };

    union {
        ThunkCode thunkCode;
        FunctionCode functionCode;
    };
    uint32_t words;  // the whole object, header included
    uint32_t values; // the leading fields that hold values; any others are raw
    Kind kind;
    uint32_t number; // a function's arity, or a selector's field
    union {
        Word reach;       // a static object that leads to every top-level thunk this code can use, or 0
        const char* site; // where a black hole's thunk stands in the source
    };
};
static_assert(sizeof(Info) == 4 * sizeof(Word));

enum HeaderKind : Word { InfoHeader = 0, ConstructorHeader = 2, BlockHeader = 4, Indirection = 6 };
enum class Block : Word { Double, PositiveInteger, NegativeInteger, Array };

constexpr unsigned headerPositionShift = 24;
constexpr unsigned headerFamilyShift = 40;
constexpr unsigned blockLengthShift = 8;
constexpr size_t maxFields = (size_t(1) << 21) - 1;

// The mark of a static object that leads to no top-level thunk, so that the collector never traces it.
constexpr Word neverTraced = ~Word(0);

constexpr HeaderKind kindOf(Word header) {
    return HeaderKind(header & 7);
}
constexpr Word constructorHeader(uint32_t family, uint32_t position, size_t fields) {
    return Word(family) << headerFamilyShift | Word(position) << headerPositionShift | fields << 3 | ConstructorHeader;
}
constexpr size_t fieldCount(Word header) {
    return header >> 3 & maxFields;
}
constexpr Word blockHeader(Block block, size_t length) {
    return length << blockLengthShift | Word(block) << 3 | BlockHeader;
}
constexpr Block blockOf(Word header) {
    return Block(header >> 3 & 31);
}
constexpr size_t blockLength(Word header) {
    return header >> blockLengthShift;
}
inline const Info& infoOf(Word header) {
    return *reinterpret_cast<const Info*>(header);
}
inline Word headerOf(const Info& info) {
    return reinterpret_cast<Word>(&info);
}

constexpr Word consHeader = constructorHeader(ListFamily, 1, 2);

// An array's fields are its two bounds, then its elements.
constexpr size_t arrayElements = 2;

// These take an evaluated value.
inline bool isFunction(Value value) {
    return value.isPointer() && kindOf(value.header()) == InfoHeader;
}
inline bool isBlock(Value value, Block block) {
    return value.isPointer() && kindOf(value.header()) == BlockHeader && blockOf(value.header()) == block;
}
inline bool isConstructor(Value value) {
    return value.isPointer() ? kindOf(value.header()) == ConstructorHeader : value.is(ConstantKind);
}
inline uint32_t positionOf(Value constructor) {
    return (constructor.isPointer() ? constructor.header() >> headerPositionShift : constructor.payload()) &
           positionMask;
}
inline uint32_t familyOf(Value constructor) {
    return constructor.isPointer() ? constructor.header() >> headerFamilyShift : constructor.payload() >> positionBits;
}
inline double doubleOf(Value boxed) {
    return __builtin_bit_cast(double, boxed.field(0).bits);
}

// How many of an evaluated value's fields are parts of it: those of a constructor or an array.
inline size_t partCount(Value value) {
    if (!value.isPointer())
        return 0;
    if (kindOf(value.header()) == ConstructorHeader)
        return fieldCount(value.header());
    return isBlock(value, Block::Array) ? blockLength(value.header()) : 0;
}

} // namespace lazuli::runtime
