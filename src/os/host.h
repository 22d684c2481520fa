// This process as the host of a program. The runtime has it, since built programs need it too.
#pragma once

#include "runtime/platform/posix/environment.h"
#include "runtime/platform/posix/process_host.h"

namespace lazuli::os {

using runtime::Environment, runtime::ProcessHost, runtime::readEnvironment;

} // namespace lazuli::os
