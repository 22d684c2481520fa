// Sizes of memory as the user writes them. The runtime uses this too, so it needs nothing linked but the C library.
#pragma once

#include <cctype>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <optional>

namespace lazuli {

constexpr size_t kilobyte = 1024;
constexpr size_t megabyte = 1024 * kilobyte;

// "64M".
struct SizeText {
    explicit SizeText(size_t bytes) {
        const char* unit = " KMGT";
        for (; unit[1] && bytes >= 1024 && (bytes % 1024 == 0 || bytes >= 100 * kilobyte); ++unit)
            bytes /= 1024;
        snprintf(text, sizeof text, "%zu%.*s", bytes, *unit != ' ', unit);
    }

    char text[24];
};

// "64M", "2G", "4096".
inline std::optional<size_t> parseSize(const char* text) {
    if (!isdigit(static_cast<unsigned char>(*text)))
        return std::nullopt;
    char* rest = nullptr;
    size_t number = strtoull(text, &rest, 10);
    const char* units = "KMGT";
    const char* unit = *rest ? strchr(units, toupper(static_cast<unsigned char>(*rest))) : nullptr;
    unsigned shift = unit ? 10 * (unit - units + 1) : 0;
    if (rest[unit ? 1 : 0] != '\0' || number == 0 || number > size_t(1) << (44 - shift))
        return std::nullopt;
    return number << shift;
}

} // namespace lazuli
