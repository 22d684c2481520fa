#pragma once

#include <cstdint>

namespace lazuli {

// What would get round a failure. Each shell words it in its own terms: a flag, a setting or a control on the page.
enum class Remedy : uint8_t {
    None,
    MoreHeap,
    MoreStack,
    MoreTime,
    MoreOutput,
    ShowValue,
    ReduceInstead,
    OtherEngine,
    ListMachines,
};

} // namespace lazuli
