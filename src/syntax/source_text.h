// The one way from a file's bytes to the text that the parsers see: UTF-8, with `\n` at the end of each line.
#pragma once

#include "support/file_system.h"
#include "syntax/notation.h"

#include <string>

namespace lazuli {

std::string sourceText(std::string bytes, Notation notation);

// Throws a Failure if the file cannot be read, or is too large.
std::string readSource(const FileSystem& files, const std::string& path, Notation notation);

} // namespace lazuli
