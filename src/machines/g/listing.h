// G-code as text.
#pragma once

#include "machines/g/code.h"

namespace lazuli::machines::g {

// What the predefined function for a primitive is called: `add`, `mul`. Its instruction has that name in capitals.
std::string nameOf(const Operation& operation);

std::string textOf(const Instruction& instruction);

// The initial code, the program's globals, and the predefined functions that they use.
std::string listingOf(const Code& code);
std::optional<size_t> lineOf(const Code& code, const Instruction& instruction);

} // namespace lazuli::machines::g
