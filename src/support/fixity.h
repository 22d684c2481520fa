#pragma once

#include <cstdint>

namespace lazuli {

// How a name is written beside its operands. `Nonfix` is an ordinary identifier.
enum class Fixity : uint8_t { Nonfix, InfixLeft, InfixRight, Prefix, Postfix };

} // namespace lazuli
