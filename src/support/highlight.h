// Steps as a terminal shows them.
#pragma once

#include <string>

namespace lazuli {

// The text with the bytes [begin, end) underlined, but not the indentation of their later lines.
std::string underlined(const std::string& text, size_t begin, size_t end);

// In the colour of what stands between programs.
std::string asComment(std::string_view text);

} // namespace lazuli
