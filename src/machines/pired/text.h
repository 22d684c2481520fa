// Closed terms, code and states, as the paper writes them.
#pragma once

#include "machines/machine.h"
#include "machines/pired/processor.h"

namespace lazuli::machines::pired {

std::span<const InstructionHelp> instructionHelp();

// Each function on a line of its own.
std::string closedText(const State& state);
// As in Figure 5.
std::string codeText(const State& state);
// As in Figure 6: the instruction that has just been executed, and what it has left.
Row rowOf(const State& state);
std::optional<size_t> lineOf(const State& state);
std::optional<Node> nodeFor(Value value);

} // namespace lazuli::machines::pired
