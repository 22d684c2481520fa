#include "support/record.h"

#include <charconv>

namespace lazuli {

std::string packRecord(const std::vector<std::string>& fields) {
    std::string bytes;
    for (const std::string& field : fields)
        bytes.append(std::to_string(field.size())).append(":").append(field).append("\n");
    return bytes;
}

std::optional<std::vector<std::string>> unpackRecord(std::string_view bytes) {
    std::vector<std::string> fields;
    while (!bytes.empty()) {
        size_t length = 0;
        auto [colon, error] = std::from_chars(bytes.data(), bytes.data() + bytes.size(), length);
        bytes.remove_prefix(colon - bytes.data());
        if (error != std::errc() || !bytes.starts_with(':') || length >= bytes.size() - 1 || bytes[length + 1] != '\n')
            return std::nullopt;
        fields.emplace_back(bytes.substr(1, length));
        bytes.remove_prefix(length + 2);
    }
    return fields;
}

} // namespace lazuli
