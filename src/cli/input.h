#pragma once

#include "cli/request.h"
#include "frontend/document.h"

namespace lazuli::cli {

// The source that a request names, with ways of asking that print the diagnostics.
class Input : public frontend::Document {
public:
    // Parses it, unless it is to be taken line by line.
    explicit Input(const Request& request);

    bool checkAndReport();
    std::optional<core::Program> lowerAndReport();
    std::optional<core::Program> lowerProgramAndReport();

private:
    std::optional<core::Program> report(std::optional<core::Program> (Document::*lowering)());
};

} // namespace lazuli::cli
