#pragma once

#include "jobs/settings.h"
#include "support/linked_text.h"

namespace lazuli::jobs {

// `mcode`, `llvm` or `asm`, with each function linked to the source that it was made for.
LinkedText printLowStage(const mcode::Module& module, const Settings& settings, std::string_view stage);

} // namespace lazuli::jobs
