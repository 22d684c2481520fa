// Standard output and standard error.
#pragma once

#include "support/diagnostic.h"

namespace lazuli::cli {

// Whether standard error is a terminal that obeys escape sequences.
bool errorsGoToScreen();

// A closed pipe is no error.
void printResult(std::string_view text);

void printDiagnostics(const Diagnostics& diagnostics, const Sources& sources);

} // namespace lazuli::cli
