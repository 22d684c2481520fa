// A Linkable as text, which an object file carries to the link.
#pragma once

#include "types/linkage.h"

namespace lazuli::types {

std::string writeSummary(const Linkable& module, TypeStore& store);

// Nothing in the result has a position. Throws a Failure if the text is not a summary.
Linkable readSummary(const std::string& path, const std::string& text, Sources& sources, Environment& environment);

} // namespace lazuli::types
