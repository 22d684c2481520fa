// What `--json` prints. Each result is one line.
#pragma once

#include "cli/input.h"
#include "driver/stepping.h"
#include "profile/report.h"

namespace lazuli::cli {

std::string checkAsJson(const Diagnostics& diagnostics, const Sources& sources,
                        const std::optional<std::string>& interface);

// For `reduce`; `text` is the outcome's program or size, and `line` is given under `--each-line`.
std::string outcomeAsJson(const terms::Outcome& outcome, const std::string& text, const Request& request,
                          const Input& input, std::optional<uint32_t> line);
std::string rejectionAsJson(const Input& input, std::optional<uint32_t> line);

// The program that the stepper has come to, or its failure.
std::string stepAsJson(driver::Stepper& stepper, const terms::Printed& printed, const Sources& sources);

// With at most `top` functions, and as many producers.
std::string profileAsJson(const profile::Report& report, size_t top);

} // namespace lazuli::cli
