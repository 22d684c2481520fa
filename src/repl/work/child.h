// Whatever runs a program does so in a child process. Ctrl-C, `failexit`, exhausted memory and the black holes that
// they leave behind then end with it, and the loop is as it was.
#pragma once

#include "jobs/host.h"
#include "os/process.h"

#include <functional>
#include <string>

namespace lazuli::repl {

// The work gives an exit status, and prints through the host; a Failure that it throws is reported. It has standard
// input only if that is a terminal, since otherwise the loop's commands are in it. Afterwards this says so if the work
// was interrupted or killed, and ends any line that it left open.
void runInChild(const std::function<int(jobs::Host&)>& work);

// Calls the work, and gives the words for whatever it throws.
std::optional<std::string> complaintOf(const std::function<void()>& work);

// Says so if a child was interrupted or killed.
void reportEnding(const os::Ending& ending);

// Runs $VISUAL or $EDITOR. Throws a Failure unless it succeeds.
void runEditor(const std::string& path);

} // namespace lazuli::repl
