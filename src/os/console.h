// Standard output and standard error.
#pragma once

#include "support/diagnostic.h"

#include <stdexcept>

namespace lazuli::os {

// Whether standard error is a terminal that obeys escape sequences.
bool errorsGoToScreen();
bool resultsMayBeColoured();
// The columns of standard output, or 0 if it is not a terminal.
size_t resultWidth();

// A closed standard stream gets a stand-in, on which reading or writing fails as it would have.
void reserveStandardStreams();

// Standard output cannot be written. That ends any command, with the status of a program that has failed.
struct OutputFailure : std::runtime_error {
    explicit OutputFailure(int error);
};

// False if the reader has gone away, which is no error.
bool printResult(std::string_view text);
// On standard error, as far as that can be written.
void printRemark(std::string_view text);

void printDiagnostics(const Diagnostics& diagnostics, const Sources& sources);

} // namespace lazuli::os
