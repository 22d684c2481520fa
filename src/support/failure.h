#pragma once

#include <stdexcept>

namespace lazuli {

// A command cannot go on, for a reason that has no place in the source: a missing file, a full disk, a limit. The
// message is for the user. Any other exception is a fault in Lazuli.
struct Failure : std::runtime_error {
    using runtime_error::runtime_error;
};

} // namespace lazuli
