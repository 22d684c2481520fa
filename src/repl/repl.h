// The interactive loop.
#pragma once

#include "driver/machines.h"
#include "frontend/options.h"

namespace lazuli::repl {

struct Options {
    std::vector<std::string> files; // loaded at the start
    frontend::Options frontend;
    std::optional<core::Strategy> strategy; // or else the notation's or the machine's own
    std::optional<driver::Machine> machine; // or else whichever is quickest
    int level = 2;
    runtime::Options running;
};

// Reads standard input to its end, and returns the exit status.
int run(const Options& options);

} // namespace lazuli::repl
