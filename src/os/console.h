// Standard output and standard error.
#pragma once

#include "support/diagnostic.h"

namespace lazuli::os {

// Whether standard error is a terminal that obeys escape sequences.
bool errorsGoToScreen();
bool resultsMayBeColoured();
// The columns of standard output, or 0 if it is not a terminal.
size_t resultWidth();

// False if the reader has gone away, which is no error.
bool printResult(std::string_view text);

void printDiagnostics(const Diagnostics& diagnostics, const Sources& sources);

} // namespace lazuli::os
