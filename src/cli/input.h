#pragma once

#include "cli/request.h"
#include "jobs/source.h"

namespace lazuli::cli {

// The source that a request names, with ways of asking that print the diagnostics.
class Input : public jobs::Document {
public:
    // Parses it, unless it is to be taken line by line.
    explicit Input(const Request& request);

    bool checkAndReport();
    std::optional<jobs::Program> lowerAndReport();
    std::optional<jobs::Program> lowerProgramAndReport();

private:
    std::optional<jobs::Program> report(std::optional<jobs::Program> (Document::*lowering)());
};

} // namespace lazuli::cli
