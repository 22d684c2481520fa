// Running an expression, or showing how it is compiled, on the machine that was chosen.
#pragma once

#include "frontend/scope/language.h"
#include "repl/work/settings.h"

namespace lazuli::repl {

using frontend::Expression;

enum class Printing : uint8_t {
    AsValue,   // in source notation, cut short, with its type
    AsProgram, // as `lazuli run` prints a file's value
};

struct Cost {
    double seconds = 0;
    std::optional<uint64_t> steps;
    std::optional<size_t> allocatedBytes;
};

Cost evaluate(const Expression& expression, Printing printing, const Sources& sources, const Settings& settings);

std::vector<std::string> stagesOf(Notation notation, const Settings& settings);
// Takes any of those but `types`.
void showStage(const Expression& expression, const std::string& stage, const Sources& sources,
               const Settings& settings);

} // namespace lazuli::repl
