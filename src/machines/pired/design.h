// The abstract stack machine of π-RED⁺. A program goes through the paper's four phases: it is closed (closing.h),
// compiled (compile.h), executed (processor.h) with η-extensions in between (eta.h), and decompiled (decompile.h).
#pragma once

#include "machines/machine.h"

namespace lazuli::machines::pired {

const Design& design();

} // namespace lazuli::machines::pired
