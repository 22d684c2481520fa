#include "support/source.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli {

std::string_view SourceFile::line(uint32_t number) const {
    std::string_view rest = std::string_view(text).substr(lineStarts[number - 1]);
    return rest.substr(0, rest.find_first_of("\r\n"));
}

const SourceFile& Sources::add(std::string path, std::string text) {
    SourceFile file{std::move(path), std::move(text), nextBase_, {0}};
    for (size_t i = 0; i < file.text.size(); ++i)
        if (file.text[i] == '\n')
            file.lineStarts.push_back(i + 1);
    nextBase_ += file.text.size() + 1;
    return files_.emplace_back(std::move(file));
}

const SourceFile& Sources::fileAt(uint32_t offset) const {
    return *std::prev(std::ranges::upper_bound(files_, offset, {}, &SourceFile::base));
}

Position Sources::position(uint32_t offset) const {
    const SourceFile& file = fileAt(offset);
    uint32_t index = offset - file.base;
    uint32_t line = std::ranges::upper_bound(file.lineStarts, index) - file.lineStarts.begin();
    auto startsCharacter = [](char byte) { return (byte & 0xC0) != 0x80; };
    auto text = file.text.begin();
    uint32_t column = 1 + std::count_if(text + file.lineStarts[line - 1], text + index, startsCharacter);
    return {&file, line, column};
}

std::string Sources::describe(Span span) const {
    if (!span.known())
        return {};
    Position at = position(span.begin);
    return fmt::format("{}:{}:{}", at.file->path, at.line, at.column);
}

} // namespace lazuli
