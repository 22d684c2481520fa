#pragma once

#include "syntax/lml/ast.h"

namespace lazuli::lml {

// Text that parses to the same tree. Every operand but an atom or an application is parenthesised, so the text shows
// how the source was grouped.
std::string print(const Unit& unit);

// A name as it is written away from its operands: `f`, or `(+)`.
std::string print(const Identifier& identifier);
std::string print(const Constant& constant);

// `infixr "+++";`
std::string printFixity(const Identifier& identifier);

} // namespace lazuli::lml
