// Which passes Core goes through on its way to M-code.
#pragma once

#include "core/verify.h"
#include "jobs/compile/backend.h"

#include <functional>

namespace lazuli::jobs {

struct Pass {
    std::string name; // of the stage that it makes; no two are the same
    std::function<void(core::Program&)> run;
    core::Form result = core::Form::Normal;
};

std::vector<Pass> passesFor(const BackendOptions& options);

} // namespace lazuli::jobs
