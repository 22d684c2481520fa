#pragma once

#include "support/diagnostic.h"

#include <optional>

namespace lazuli::cli {

// The result of `check --json`, on one line.
std::string checkAsJson(const Diagnostics& diagnostics, const Sources& sources,
                        const std::optional<std::string>& interface);

} // namespace lazuli::cli
