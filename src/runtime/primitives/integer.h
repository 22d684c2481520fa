// Integers. One that is not small is a block of GMP limbs, with its sign in the header.
#pragma once

#include "runtime/memory/buffer.h"

#include <gmp.h>

#include <string_view>

namespace lazuli::runtime {

inline bool isInteger(Value value) {
    return value.is(SmallIntegerKind) || isBlock(value, Block::PositiveInteger) ||
           isBlock(value, Block::NegativeInteger);
}

Order compareIntegers(Value left, Value right);

// These need no runtime. The room is for a sign and a NUL too.
size_t roomForDigits(Value integer, int base = 10);
std::string_view writeDigits(char* room, Value integer, int base = 10);
// Both at once, while a program runs. The result lasts until the next number is printed.
std::string_view integerDigits(Value integer, int base = 10);

// A runtime's share of GMP. That has no way to recover from a failed allocation, and a run may end in the middle of
// its work, so whatever it allocates during a run is listed, and freed with the runtime.
class Integers {
public:
    // While one of these lives, GMP allocates in that way on each thread that is running a program.
    class Allocation {
    public:
        Allocation();
        ~Allocation();
    };

    ~Integers();
    void open() { mpz_init(scratch); }

    mpz_t scratch; // results are computed here, where GMP can size them, and then copied to the heap
    Buffer<void*> blocks;
};

} // namespace lazuli::runtime
