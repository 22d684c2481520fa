#pragma once

#include "support/remedy.h"

#include <stdexcept>
#include <string>

namespace lazuli {

// A command cannot go on, for a reason that has no place in the source: a missing file, a full disk, a limit. The
// message is for the user. Any other exception is a fault in Lazuli.
struct Failure : std::runtime_error {
    explicit Failure(const std::string& message, Remedy remedy = Remedy::None)
        : runtime_error(message), remedy(remedy) {}

    Remedy remedy;
};

} // namespace lazuli
