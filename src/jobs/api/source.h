// The page's text, and the page's way of naming places in it.
#pragma once

#include "jobs/api/request.h"
#include "jobs/source.h"

namespace lazuli::jobs::api {

// Bytes [begin, end) of one text.
struct Range {
    size_t begin, end;

    bool operator==(const Range&) const = default;
};

// The page counts UTF-16 code units.
class Offsets {
public:
    explicit Offsets(std::string_view text);

    Json operator()(Range range) const { return {{"from", units_[range.begin]}, {"to", units_[range.end]}}; }
    size_t byteAt(size_t unit) const;

private:
    std::vector<uint32_t> units_; // before each byte, and in all
};

class Source : public Document {
public:
    Source(std::string text, Notation notation);
    explicit Source(const Request& request) : Source(request.text("source"), request.notation()) {}

    // Throws a Refusal with the diagnostics unless the text is a program. It can be asked for again.
    Program program();
    [[noreturn]] void refuse() const;

    // Nothing for a span in the library, or nowhere.
    std::optional<Range> rangeOf(Span span) const;
    Json diagnosticsAsJson() const;

    const Offsets offsets;

private:
    uint32_t lineOf(Span span) const { return sources().position(sources().written(span).begin).line; }
};

} // namespace lazuli::jobs::api
