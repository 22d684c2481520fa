// Running an expression, or showing how it is compiled, on the machine that was chosen.
#pragma once

#include "jobs/run.h"
#include "jobs/workspace.h"
#include "repl/work/settings.h"

namespace lazuli::repl {

enum class Printing : uint8_t {
    AsValue,   // in source notation, cut short, with its type
    AsProgram, // as `lazuli run` prints a file's value
};

// The seconds include those of compiling.
jobs::Costs evaluate(const jobs::Expression& expression, Printing printing, const Sources& sources,
                     const Settings& settings);

// Takes any stage but `types`.
void showStage(const jobs::Expression& expression, const std::string& stage, const Sources& sources,
               const Settings& settings);

} // namespace lazuli::repl
