// The mode of the terminal on standard input. All of these do nothing if there is none, and are safe in a handler.
#pragma once

namespace lazuli::runtime {

// By key, input arrives at once and is not echoed.
void readTerminalByKey();
void restoreTerminal();

// Round a suspension: the mode we found, then the mode we had.
void suspendTerminal();
void resumeTerminal();

} // namespace lazuli::runtime
