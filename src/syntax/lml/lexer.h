#pragma once

#include "support/diagnostic.h"
#include "syntax/lml/token.h"

namespace lazuli::lml {

// The tokens of a file, the last being EndOfFile. The parser sees only these, never the text.
std::vector<Token> tokenize(const SourceFile& file, Diagnostics& diagnostics);

} // namespace lazuli::lml
