#pragma once

#include "support/source.h"

namespace lazuli::preprocess {

// Text that knows where each of its bytes was written.
struct TracedText {
    std::string text;
    std::vector<TextOrigin> origins;

    size_t size() const { return text.size(); }
    std::string_view view(size_t begin, size_t end) const { return std::string_view(text).substr(begin, end - begin); }
    Span written(size_t begin, size_t end) const { return writtenSpan(origins, begin, end); }

    // The origin's `index` is filled in here.
    void append(std::string_view bytes, TextOrigin origin);
    void append(const TracedText& from, size_t begin, size_t end);
    void append(const TracedText& from) { append(from, 0, from.size()); }
    void truncate(size_t size);
};

} // namespace lazuli::preprocess
