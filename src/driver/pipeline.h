// Which passes Core goes through on its way to M-code.
#pragma once

#include "core/verify.h"
#include "driver/backend.h"

#include <functional>

namespace lazuli::driver {

struct Pass {
    std::string name; // of the stage that it makes; no two are the same
    std::function<void(core::Program&)> run;
    core::Form result = core::Form::Normal;
};

std::vector<Pass> passesFor(const BackendOptions& options);

} // namespace lazuli::driver
