// The parsers among which parse.cpp chooses.
#pragma once

#include "syntax/lambda/parse.h"

#include <optional>

namespace lazuli::lambda {

// For an entry of the loop, the names that have been defined before it.
using Entry = std::optional<std::span<const Symbol>>;

std::unique_ptr<Unit> parseText(const SourceFile& file, Notation notation, Entry entry, Diagnostics& diagnostics);
std::unique_ptr<Unit> parseBinary(const SourceFile& file, Notation notation, Diagnostics& diagnostics);

} // namespace lazuli::lambda
