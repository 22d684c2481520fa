#pragma once

#include "core/traverse.h"

namespace lazuli::optimize {

// Whether anything is ever done with a variable but to return it, or to pass it to a parameter that is only returned.
// One that is only returned must not be evaluated early: at the end, its thunk is entered by a tail call.
core::PerVariable<bool> findExamined(const core::Program& program);

} // namespace lazuli::optimize
