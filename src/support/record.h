// A list of strings as one string. Each field is its length, a colon, its bytes and a newline.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace lazuli {

std::string packRecord(const std::vector<std::string>& fields);

// Nothing if `bytes` is not a record.
std::optional<std::vector<std::string>> unpackRecord(std::string_view bytes);

} // namespace lazuli
