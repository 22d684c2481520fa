// One run of a program with its streams in memory, and its costs counted: a row of a comparison, or a run for the page.
#pragma once

#include "jobs/run.h"

namespace lazuli::jobs {

struct TrialOptions {
    RunOptions running;
    std::string input;
    size_t mostOutput = size_t(16) << 20;
};

struct Trial : Run {
    Strategy strategy = Strategy::Need;
    std::string output;
    std::string errors; // what the program itself wrote there, as by `trace`
};

// Takes source forms, and needs a deep stack. Files and the environment are those of `outer`. Whatever keeps the
// machine from running the program makes the trial Refused.
Trial runTrial(Program program, const Sources& sources, const Settings& settings, const TrialOptions& options,
               Host& outer);

// What a run has left in this host.
Trial trialOf(Run run, const MemoryHost& host);

// Why it is not Done: what the program wrote to standard error, and then its problem. If the problem stands alone,
// `word` has a say in how it is put.
std::string messageOf(const Trial& trial, Advice advice, const std::function<std::string(const Problem&)>& word);

// For a trial that is made in another process.
std::string pack(const Trial& trial);
Trial unpackTrial(std::string_view bytes);

std::string_view name(Run::Ending ending);

} // namespace lazuli::jobs
