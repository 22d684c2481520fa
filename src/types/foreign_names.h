// Names that other functional languages have, and what Lazy ML has instead.
#pragma once

#include <string_view>

namespace lazuli::types {

// Each gives a likely fix, or nothing.
std::string_view adviceForValue(std::string_view name);
std::string_view adviceForType(std::string_view name);

} // namespace lazuli::types
