// Errors and warnings as data, and their rendering for a terminal.
#pragma once

#include "support/diagnostic_kinds.h"
#include "support/source.h"

#include <span>

namespace lazuli {

enum class Severity : uint8_t { Error, Warning };

enum class DiagnosticKind : uint8_t {
#define LAZULI_ENUMERATOR(kind, ...) kind,
    LAZULI_DIAGNOSTICS(LAZULI_ENUMERATOR)
#undef LAZULI_ENUMERATOR
};

std::string_view name(Severity severity);
std::string_view name(DiagnosticKind kind);
std::span<const DiagnosticKind> allDiagnosticKinds();

// Another place that explains a diagnostic.
struct Label {
    Span span;
    std::string message;
};

// The likely fix. It may be to choose a notation, which each shell does in its own way: that stands where `{}` does.
class Suggestion {
public:
    Suggestion(std::string text = {}) : text_(std::move(text)) {}
    Suggestion(const char* text, std::string_view notation = {}) : text_(text), notation_(notation) {}

    bool empty() const { return text_.empty(); }
    // `choice` has `{}` for the notation's name.
    std::string text(std::string_view choice = "`--syntax {}`") const;

private:
    std::string text_;
    std::string_view notation_;
};

struct Diagnostic {
    Severity severity = Severity::Error;
    DiagnosticKind kind{};
    Span span;
    std::string message;
    std::vector<Label> labels;
    std::vector<std::string> notes;
    Suggestion help;

    Diagnostic& label(Span where, std::string text);
    Diagnostic& note(std::string text);
    Diagnostic& suggest(Suggestion fix);
};

class Diagnostics {
public:
    // How many errors are kept, and how many warnings. The rest are only counted.
    static constexpr size_t Limit = 20;

    // The result is there to be added to, and lasts until the next report.
    Diagnostic& report(DiagnosticKind kind, Span span, std::string message);

    // Holds back an error about text that is legal but looks like a slip. If an error is ever reported in `region`,
    // this one is given as its cause instead, and errors further down the file are dropped as its consequences.
    Diagnostic& suspect(Span region, DiagnosticKind kind, Span span, std::string message);

    bool hasErrors() const { return count(Severity::Error) > 0; }
    // Whether further errors will go unseen, so that work on their wording is wasted.
    bool full() const { return count(Severity::Error) >= Limit; }
    size_t count(Severity severity) const { return counts_[static_cast<size_t>(severity)]; }

    // In the order of the source.
    const std::vector<Diagnostic>& all() const { return kept_; }

private:
    struct Suspicion {
        Span region;
        Diagnostic diagnostic;
        bool confirmed = false;
    };

    Diagnostic& keep(Diagnostic diagnostic);
    bool explainedBySuspicion(Span span);

    std::vector<Diagnostic> kept_;
    std::vector<Suspicion> suspicions_;
    Diagnostic dropped_;
    size_t counts_[2] = {};
};

std::string render(const Diagnostic& diagnostic, const Sources& sources, bool colour);
std::string render(const Diagnostics& diagnostics, const Sources& sources, bool colour);

} // namespace lazuli
