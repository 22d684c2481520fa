// A request of the page's, and how it is refused.
#pragma once

#include "jobs/api.h"
#include "jobs/json/values.h"
#include "jobs/trial.h"

namespace lazuli::jobs::api {

// Ends a job with this answer.
struct Refusal {
    Json answer;
};

// Throws a Failure unless the body is a JSON object. Half of a surrogate pair is taken as U+FFFD.
Json parseRequest(std::string_view body);

// Its functions throw a Failure if a field is wrong.
class Request {
public:
    Request(Json fields, const Caps& caps, const CodeGenerator* generator);

    const Json& fields() const { return fields_; }
    bool has(const char* field) const;
    std::string text(const char* field, std::string_view otherwise = "") const;
    uint64_t number(const char* field, uint64_t otherwise) const;
    // In UTF-16 code units.
    std::pair<size_t, size_t> range(const char* field) const;

    Notation notation() const { return notation_; }
    Machine machine() const;
    // With the machine's own strategy, if it has only one.
    Settings settingsFor(const Machine& machine) const;
    TrialOptions trialOptions() const;

private:
    Json fields_;
    Caps caps_;
    const CodeGenerator* generator_;
    Notation notation_;
};

// In the page's words, which name its own controls and no flags.
std::string_view pageAdvice(Remedy remedy);
std::string forThePage(const Problem& problem);

// The name that the page's text has in places.
constexpr std::string_view sourceName = "program";

} // namespace lazuli::jobs::api
