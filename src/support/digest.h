// Names for contents.
#pragma once

#include <string>
#include <string_view>

namespace lazuli {

constexpr size_t digestLength = 32;

// XXH3's 128 bits, in hexadecimal.
std::string digest(std::string_view bytes);

} // namespace lazuli
