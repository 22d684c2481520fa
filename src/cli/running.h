#pragma once

#include "cli/request.h"

namespace lazuli::cli {

// It must be called on a deep stack, and returns the exit status.
int run(const Request& request);

// Throws a Failure if the request names a stage that its abstract machine does not have.
void checkMachineStage(const Request& request);

// Says on standard error why a run failed, and with --stats what memory it took.
void reportRun(const jobs::Run& run, const Request& request);

} // namespace lazuli::cli
