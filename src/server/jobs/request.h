#pragma once

#include <nlohmann/json.hpp>

namespace lazuli::server {

using Json = nlohmann::json;

// Throws a Failure unless the body is a JSON object. Half of a surrogate pair is taken as U+FFFD.
Json parseRequest(std::string_view body);

} // namespace lazuli::server
