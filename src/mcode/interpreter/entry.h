// Trampolines: machine code that stands for an interpreted function wherever the runtime expects a compiled one.
#pragma once

#include "mcode/interpreter/threaded_code.h"

namespace lazuli::mcode::interpreter {

struct Entry {
    Code code;
    Word* parameters; // has room for runtime::registerWords at least
    size_t count;
};

// The code of every Info. These find the Entry just in front of the Info of `self`.
LAZULI_CODE Result enterThunk(Word* heap, Value* roots, Value self);
LAZULI_CODE Result enterFunction(Word* heap, Value* roots, Value self, Value, Value, Value, Value, Value, Value, Value);

// A program's `main` has no Info, so its `self` is the address of its Entry.
LAZULI_CODE Result enterMain(Word* heap, Value* roots, Value self);

} // namespace lazuli::mcode::interpreter
