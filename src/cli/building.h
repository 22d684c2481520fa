// The commands that make machine code. Each must be called on a deep stack, and returns the exit status.
#pragma once

#include "build/whole_program.h"
#include "cli/input.h"

namespace lazuli::cli {

int buildExecutable(const Request& request);
int compile(const Request& request);
int link(const Request& request);

// With the cache that the request asks for, and a line of progress.
build::WholeProgram compilerFor(const Request& request);
// For --stats.
void reportCompiling(const build::WholeProgram& compiler, const Input& input, const Request& request);

// Throws a Failure if `output` is one of them.
void protectSources(const Sources& sources, const std::string& output);

} // namespace lazuli::cli
