#pragma once

#include "syntax/preprocess/macros.h"

namespace lazuli::preprocess {

// Evaluates the C expression that follows the word `if` or `elif` in `line`.
bool conditionHolds(const TracedText& line, const Lexeme& keyword, Macros& macros);

} // namespace lazuli::preprocess
