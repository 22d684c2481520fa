// Forms other than the λ-calculus's own count as what they abbreviate: a constructor, primitive, `if` or `case` as an
// atom with arguments, a pattern as its binders, and a definition as a binder and an argument.
#include "core/traverse.h"
#include "terms/print/passes.h"

namespace lazuli::terms::printing {
namespace {

using Kind = Term::Kind;

Size add(Size a, Size b) {
    return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

Size binders(const core::Pattern& pattern) {
    Size count = 0;
    core::forEachVariable(pattern, [&](const core::Variable*) { ++count; });
    return std::max<Size>(count, 1);
}

Size bindersOfClauses(const Term& term) {
    Size count = 0;
    for (const core::Clause& clause : clausesOf(*term.source) | std::views::drop(term.index))
        for (const core::Pattern* pattern : clause.patterns)
            count += binders(*pattern);
    return count;
}

// Without its parts, of which `shown` are printed.
Size ownSize(const Term& term, Size shown) {
    switch (term.kind) {
    case Kind::Link:
    case Kind::Await: return 0;
    case Kind::Apply:
    case Kind::Lambda: return 1;
    case Kind::Let: return 2 * (shown - 1);
    case Kind::Equations: return bindersOfClauses(term);
    case Kind::Match: return 1 + shown + bindersOfClauses(term);
    default: return 1 + shown;
    }
}

} // namespace

Size measure(Term* root, uint32_t count, const Sharing& sharing, View& view) {
    StableVector<Size> sizes(count, 0);
    auto sizeOfReference = [&](const Term& term) {
        bool isName = view.isAtom(term) || term.kind == Kind::Part || sharing.roleOf(term).definition != Sharing::none;
        return isName ? 1 : sizes[term.id];
    };
    for (size_t next = 0; next < sharing.postorder.size(); ++next) {
        const Term* term = sharing.postorder[next];
        Size parts = 0, shown = 0;
        for (size_t i = term->kind == Kind::Lambda || term->kind == Kind::Await; i < term->size; ++i) {
            if (const Term* part = view.part(*term, i)) {
                parts = add(parts, sizeOfReference(*part));
                ++shown;
            }
        }
        sizes[term->id] = add(parts, ownSize(*term, shown));
    }
    Size total = sizeOfReference(*root);
    for (const Sharing::Definition& definition : sharing.definitions)
        if (!view.isHidden(*definition.value))
            total = add(total, add(2, sizes[definition.value->id]));
    return total;
}

} // namespace lazuli::terms::printing
