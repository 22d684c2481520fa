#pragma once

#include "core/ir.h"

#include <string>

namespace lazuli::core {

// Which forms a program may hold. Each of the last two is described in passes/passes.h.
enum class Form { Source, Flat, Normal };

// The first broken invariant, or nothing.
std::optional<std::string> verify(const Program& program, Form form);

} // namespace lazuli::core
