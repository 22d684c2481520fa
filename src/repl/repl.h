// The interactive loop.
#pragma once

#include "jobs/settings.h"
#include "jobs/source.h"

namespace lazuli::repl {

struct Options {
    std::vector<std::string> files; // loaded at the start
    jobs::SourceOptions reading;
    jobs::Settings settings;
    bool timed = false;
};

// Reads standard input to its end, and returns the exit status.
int run(const Options& options);

} // namespace lazuli::repl
