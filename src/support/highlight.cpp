#include "support/highlight.h"

#include <fmt/format.h>

namespace lazuli {

std::string underlined(const std::string& text, size_t begin, size_t end) {
    std::string result = text.substr(0, begin);
    while (begin < end) {
        size_t lineEnd = std::min(text.find('\n', begin), end);
        size_t next = std::min(text.find_first_not_of("\n ", lineEnd), end);
        result += "\033[1;4m" + text.substr(begin, lineEnd - begin) + "\033[0m" + text.substr(lineEnd, next - lineEnd);
        begin = next;
    }
    return result + text.substr(end);
}

std::string asComment(std::string_view text) {
    return fmt::format("\033[36m{}\033[0m", text);
}

} // namespace lazuli
