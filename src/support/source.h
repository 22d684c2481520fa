// Source text and positions in it. Files are laid end to end, so that one 32-bit offset names both a file and a place.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

namespace lazuli {

// The bytes [begin, end). The default span is nowhere.
struct Span {
    uint32_t begin = 0;
    uint32_t end = 0;

    bool known() const { return begin != 0; }
    bool operator==(const Span&) const = default;
};

struct SourceFile {
    std::string path;
    std::string text;
    uint32_t base = 0;                // the offset of text[0]
    std::vector<uint32_t> lineStarts; // indices into text

    // Line `number`, counted from 1, without its line end.
    std::string_view line(uint32_t number) const;
};

// Lines and columns count from 1; a column counts characters, not bytes.
struct Position {
    const SourceFile* file = nullptr;
    uint32_t line = 0;
    uint32_t column = 0;
};

class Sources {
public:
    const SourceFile& add(std::string path, std::string text);

    const std::deque<SourceFile>& files() const { return files_; }

    // `offset` must lie in a file or just past its end.
    const SourceFile& fileAt(uint32_t offset) const;
    Position position(uint32_t offset) const;

    // "FILE:LINE:COLUMN", or nothing for a span that is nowhere.
    std::string describe(Span span) const;

private:
    std::deque<SourceFile> files_;
    uint32_t nextBase_ = 1;
};

} // namespace lazuli
