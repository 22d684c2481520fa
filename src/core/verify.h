#pragma once

#include "core/ir.h"

#include <string>

namespace lazuli::core {

// Which forms a program may hold. ir.h describes the first two, and passes/passes.h the last.
enum class Form { Source, Flat, Normal };

// The first broken invariant, or nothing.
std::optional<std::string> verify(const Program& program, Form form);

} // namespace lazuli::core
