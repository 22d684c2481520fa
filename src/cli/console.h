// Standard output and standard error.
#pragma once

#include "support/diagnostic.h"

namespace lazuli::cli {

// A closed pipe is no error.
void printResult(std::string_view text);

void printDiagnostics(const Diagnostics& diagnostics, const Sources& sources);

} // namespace lazuli::cli
