#pragma once

#include "support/literal.h"
#include "syntax/lml/ast.h"

namespace lazuli::lml {

// Text that parses to the same tree. Every operand but an atom or an application is parenthesised, so the text shows
// how the source was grouped.
std::string print(const Unit& unit);

// A name as it is written away from its operands: `f`, or `(+)`.
std::string print(const Identifier& identifier);
std::string print(const Constant& constant);
// A string or a character, in its quotes.
std::string printLiteral(std::string_view bytes, char quote, Escapes escapes);

// `infixr "+++";`
std::string printFixity(const Identifier& identifier);

} // namespace lazuli::lml
