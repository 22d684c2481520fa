#include "terms/print/view.h"

#include "core/forms.h"

namespace lazuli::terms::printing {

using Kind = Term::Kind;

bool isWrittenIn(const Term& let, size_t index, const Term& value) {
    return let.kind == Kind::Let && index + 1 < let.size && (isFunction(value) || value.kind == Kind::Match) &&
           value.source == let.source->to<core::Let>().group.bindings[index].value;
}

Term* View::resolve(Term* term) {
    if (term->kind != Kind::Link)
        return term;
    if ((*term)[0]->kind != Kind::Link)
        return (*term)[0];
    std::vector<Term**> unknown;
    Term* end = term;
    while (end->kind == Kind::Link) {
        auto [entry, fresh] = ends_.try_emplace(end);
        if (!fresh) {
            end = entry->second ? entry->second : follow(end);
            break;
        }
        unknown.push_back(&entry->second);
        end = (*end)[0];
    }
    for (Term** entry : unknown)
        *entry = end;
    return end;
}

Term* View::part(const Term& term, size_t index) {
    if (!term[index] || isHidden(term))
        return nullptr;
    // A failure to match does not show its subjects.
    if (term.kind == Kind::Match && isTyped() && term.size == subjectCount(*term.source))
        return nullptr;
    if (term.kind == Kind::Let && index + 1 < term.size) {
        const core::Binding& binding = term.source->to<core::Let>().group.bindings[index];
        if (isImplicit(binding) || isHidden(binding))
            return nullptr;
    }
    return resolve(term[index]);
}

// A local function at the head of a stopped program is top-level once that is read back in. A tree in de Bruijn's form
// is for comparing, so it does not tell the two apart.
bool View::isTopLevel(const Term& term) const {
    bool isCanonical = options_.format == Format::DeBruijn && !options_.shares && !options_.brief;
    return isFunction(term) && term.binder && term.binder->global && !isCanonical;
}

bool View::isAtom(const Term& term) const {
    if (isFunction(term))
        return term.binder && isPredefined(*term.binder);
    return term.size == 0;
}

bool View::isPredefined(const core::Variable& variable) const {
    return variable.library || (isLmlText() && source_.typing.accessors.contains(&variable));
}

bool View::isImplicit(const core::Binding& binding) const {
    const auto* primitive = binding.value->as<core::Primitive>();
    return binding.variable && (isPredefined(*binding.variable) || (primitive && primitive->op == core::Op::Input));
}

bool View::isHidden(const core::Binding& binding) const {
    return options_.brief && binding.variable && binding.variable->global && core::isFunction(*binding.value);
}

} // namespace lazuli::terms::printing
