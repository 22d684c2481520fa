// The two ways to print a value. Both print it as it is computed, and hold on to nothing that has been printed.
#pragma once

#include "runtime/evaluation/mutator.h"
#include "runtime/io/output.h"

namespace lazuli::runtime {

// As Lazy ML prints a result: the characters and numbers in it, left to right, and nothing else.
void print(Mutator& mutator, Value value, Output& output);

// In source notation, with a newline, on standard output.
void show(Mutator& mutator, Value value, const ConstructorName* names);

} // namespace lazuli::runtime
