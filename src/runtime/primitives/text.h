// Between C strings and lists of Char.
#pragma once

#include "runtime/evaluation/mutator.h"

#include <span>
#include <string_view>

namespace lazuli::runtime {

// The most characters that are turned into list cells at once; they fit in the smallest nursery.
constexpr size_t textChunk = 2048;

// The cells of `text`, ending in `tail`. The room must have been reserved: three words a character.
Value makeCells(Mutator& mutator, std::string_view text, Value tail);

Value makeText(Mutator& mutator, std::string_view text);

// Evaluates a whole string. The result is followed by a NUL, and lasts until the next call.
std::span<char> readText(Mutator& mutator, Value text);

} // namespace lazuli::runtime
