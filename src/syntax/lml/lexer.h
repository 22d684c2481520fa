#pragma once

#include "support/diagnostic.h"
#include "syntax/lml/token.h"

namespace lazuli::lml {

// The tokens of a file, the last being EndOfFile. The parser sees only these, never the text, so whatever rewrites
// the text first has only to rewrite their spans.
std::vector<Token> tokenize(const SourceFile& file, Diagnostics& diagnostics);

} // namespace lazuli::lml
