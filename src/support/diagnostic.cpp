#include "support/diagnostic.h"

#include <fmt/format.h>

#include <algorithm>

namespace lazuli {
namespace {

struct KindInfo {
    std::string_view name;
    Severity severity;
};

constexpr KindInfo kindInfo[] = {
#define LAZULI_ROW(kind, name, severity) {name, Severity::severity},
    LAZULI_DIAGNOSTICS(LAZULI_ROW)
#undef LAZULI_ROW
};

constexpr DiagnosticKind kinds[] = {
#define LAZULI_ROW(kind, ...) DiagnosticKind::kind,
    LAZULI_DIAGNOSTICS(LAZULI_ROW)
#undef LAZULI_ROW
};

// Each error is compared with each suspicion.
constexpr size_t maxSuspicions = 200;

Diagnostic make(DiagnosticKind kind, Span span, std::string message) {
    return {kindInfo[static_cast<size_t>(kind)].severity, kind, span, std::move(message)};
}

} // namespace

std::string_view name(Severity severity) {
    return severity == Severity::Error ? "error" : "warning";
}

std::string_view name(DiagnosticKind kind) {
    return kindInfo[static_cast<size_t>(kind)].name;
}

std::span<const DiagnosticKind> allDiagnosticKinds() {
    return kinds;
}

Diagnostic& Diagnostic::label(Span where, std::string text) {
    if (where.known())
        labels.push_back({where, std::move(text)});
    return *this;
}

Diagnostic& Diagnostic::note(std::string text) {
    notes.push_back(std::move(text));
    return *this;
}

std::string Suggestion::text(std::string_view choice) const {
    return notation_.empty() ? text_ : fmt::format(fmt::runtime(text_), fmt::format(fmt::runtime(choice), notation_));
}

Diagnostic& Diagnostic::suggest(Suggestion fix) {
    help = std::move(fix);
    return *this;
}

Diagnostic& Diagnostics::report(DiagnosticKind kind, Span span, std::string message) {
    Diagnostic diagnostic = make(kind, span, std::move(message));
    if (diagnostic.severity == Severity::Error && explainedBySuspicion(span))
        return dropped_ = {};
    return keep(std::move(diagnostic));
}

Diagnostic& Diagnostics::suspect(Span region, DiagnosticKind kind, Span span, std::string message) {
    if (suspicions_.size() == maxSuspicions)
        return dropped_ = {};
    suspicions_.push_back({region, make(kind, span, std::move(message))});
    return suspicions_.back().diagnostic;
}

Diagnostic& Diagnostics::keep(Diagnostic diagnostic) {
    if (++counts_[static_cast<size_t>(diagnostic.severity)] > Limit)
        return dropped_ = {};
    auto start = [](const Diagnostic& kept) { return kept.span.begin; };
    auto place = std::ranges::upper_bound(kept_, diagnostic.span.begin, {}, start);
    return *kept_.insert(place, std::move(diagnostic));
}

bool Diagnostics::explainedBySuspicion(Span span) {
    bool explained = false;
    for (auto& [region, diagnostic, confirmed] : suspicions_) {
        if (!confirmed && span.begin <= region.end && span.end > region.begin) {
            confirmed = true;
            keep(diagnostic);
            return true;
        }
        explained |= confirmed && span.end > region.begin;
    }
    return explained;
}

} // namespace lazuli
