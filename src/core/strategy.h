#pragma once

#include <cstdint>

namespace lazuli::core {

// When an argument or a `let` is evaluated: once if it is needed, every time it is needed, or at once.
enum class Strategy : uint8_t { Need, Name, Value };

} // namespace lazuli::core
