#pragma once

#include "cli/request.h"

namespace lazuli::cli {

// The source that a request names, on its way through the front end.
struct Input {
    explicit Input(const Request& request);

    bool checkAndReport();
    // Checks and lowers. Nothing if the source was rejected.
    std::optional<core::Program> lowerAndReport();

    Sources sources;
    Diagnostics diagnostics;
    driver::Frontend frontend;
    bool parsed = false;
};

} // namespace lazuli::cli
