// What the jobs share: the request, its program, and the page's way of naming places in text.
#pragma once

#include "driver/trial.h"
#include "frontend/document.h"
#include "server/caps.h"
#include "server/jobs/request.h"

namespace lazuli::server {

// Ends a job with this answer.
struct Refusal {
    Json answer;
};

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

// A text and its front end.
class Source : public frontend::Document {
public:
    Source(std::string text, Notation notation);

    // Throws a Refusal with the diagnostics unless the text is a program. It can be asked for again.
    core::Program program();
    [[noreturn]] void refuse() const;

    // Nothing for a span in the library, or nowhere.
    std::optional<Range> rangeOf(Span span) const;
    Json diagnosticsAsJson() const;

    const Offsets offsets;
};

// Its functions throw a Failure if a field of the request is wrong.
class Job {
public:
    Job(Json request, const Caps& caps);

    bool has(const char* field) const;
    std::string text(const char* field, std::string_view otherwise = "") const;
    uint64_t number(const char* field, uint64_t otherwise) const;
    bool flag(const char* field) const;
    // In the source.
    Range range(const char* field) const;

    std::optional<driver::Machine> machine() const;
    // With the machine's own strategy, if it has only one.
    driver::TrialOptions optionsFor(const std::optional<driver::Machine>& machine) const;

private:
    Json request_;

public:
    const Caps caps;
    const Notation notation;
    Source source;
};

// editing.cpp
Json catalogue(Job& job);
Json check(Job& job);
Json type(Job& job);
Json stage(Job& job);
// stepping.cpp
Json step(Job& job);
// running.cpp
Json run(Job& job);
Json state(Job& job);
Json trace(Job& job);

Json compositionAsJson(const machines::taxonomy::Composition& composition);

// Why a program failed, worded alike for every engine, and in terms of the flags that `serve` has.
std::string failureForPage(std::string message);

} // namespace lazuli::server
