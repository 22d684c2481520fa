// Integers. One that is not small is a block of GMP limbs, with its sign in the header.
#pragma once

#include "runtime/abi.h"

#include <string_view>

namespace lazuli::runtime {

inline bool isInteger(Value value) {
    return value.is(SmallIntegerKind) || isBlock(value, Block::PositiveInteger) ||
           isBlock(value, Block::NegativeInteger);
}

Order compareIntegers(Value left, Value right);

// The result lasts until the next call.
std::string_view integerDigits(Value integer, int base = 10);

// For its lifetime, GMP's running out of memory ends the program with a message instead of aborting.
class IntegerMemory {
public:
    IntegerMemory();
    ~IntegerMemory();
};

} // namespace lazuli::runtime
