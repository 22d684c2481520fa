// A graph of Terms as the printer sees it: without Links, and without what a program need not or must not define.
#pragma once

#include "terms/print.h"

#include <unordered_map>

namespace lazuli::terms::printing {

inline bool isFunction(const Term& term) {
    return term.kind == Term::Kind::Lambda || term.kind == Term::Kind::Equations;
}

// The pattern of a pattern binding whose match has not begun, which prints as the user wrote it. Otherwise null.
inline const core::Pattern* untouchedPattern(const Term& term) {
    const auto* match = term.kind == Term::Kind::Match ? term.source->as<core::Match>() : nullptr;
    return match && match->isBinding && term.index == 0 ? match->clauses.front().patterns.front() : nullptr;
}

// Whether part `index` of a Let is the source's own value for that binding, not something that a name stood for.
bool isWrittenIn(const Term& let, size_t index, const Term& value);

class View {
public:
    View(const core::Program& source, const PrintOptions& options) : source_(source), options_(options) {}

    const core::Program& source() const { return source_; }
    const PrintOptions& options() const { return options_; }
    bool isTyped() const { return lazuli::isTyped(options_.notation); }
    bool isLmlText() const { return isTyped() && options_.format == Format::Text; }

    // Like `follow`, but a chain of Links is walked only once.
    Term* resolve(Term* term);
    // Resolved, or null if there is none or it is not printed.
    Term* part(const Term& term, size_t index);

    bool isTopLevel(const Term& term) const;
    // It is as short as a name for it would be.
    bool isAtom(const Term& term) const;
    // The library or a record's declaration defines it.
    bool isPredefined(const core::Variable& variable) const;
    // What becomes of a binding in a Let.
    bool isImplicit(const core::Binding& binding) const;
    bool isHidden(const core::Binding& binding) const;
    bool isHidden(const Term& term) const { return options_.brief && isTopLevel(term); }

private:
    const core::Program& source_;
    const PrintOptions& options_;
    std::unordered_map<const Term*, Term*> ends_;
};

} // namespace lazuli::terms::printing
