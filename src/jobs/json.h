// Results as JSON, for `--json`. Each is one line, with its newline.
#pragma once

#include "jobs/reduction.h"
#include "jobs/source.h"
#include "jobs/trace.h"
#include "jobs/trial.h"
#include "profile/report.h"

namespace lazuli::jobs {

std::string checkAsJson(const Document& source, const std::optional<std::string>& interface);

// `line` is where the program stands in a file that is taken line by line.
struct Reduced {
    const Stop& stop;
    std::string_view text; // its program, or its size
    bool isSize;
    bool countsSteps;
    std::optional<uint32_t> line;
};
std::string reducedAsJson(const Reduced& reduced, const Document& source, Advice advice);
std::string rejectionAsJson(const Document& source, std::optional<uint32_t> line);

// The program that a step has led to, or its failure. No rule leads to the first.
std::string stepAsJson(uint64_t step, const std::optional<std::string>& rule, const Stop& stop, const Printed& printed,
                       const Sources& sources, Advice advice);

std::string rowAsJson(const TraceRow& row);
// `messages` are the trials' problems, in the shell's words.
std::string comparisonAsJson(std::span<const Machine> machines, std::span<const Trial> trials,
                             std::span<const std::string> messages);
std::string machinesAsJson(std::span<const Machine> machines);

// With at most `top` functions, and as many producers.
std::string profileAsJson(const profile::Report& report, size_t top);

} // namespace lazuli::jobs
