// The compiler's stages as text, for a program in any notation.
#pragma once

#include "driver/backend.h"
#include "driver/reduction.h"
#include "syntax/notation.h"

namespace lazuli::driver {

// In order. `parsed` and `types` are the Document's to print.
std::vector<std::string> stagesOf(Notation notation, const BackendOptions& backend);

// Any later one. An untyped program is compiled as `reduction` says, and Lazy ML as `backend` does.
LinkedText printStage(core::Program program, const Sources& sources, const BackendOptions& backend,
                      const ReductionOptions& reduction, std::string_view stage);

} // namespace lazuli::driver
