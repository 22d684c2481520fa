#include "types/undefined_names.h"

#include "support/text.h"
#include "types/foreign_names.h"

#include <fmt/core.h>

#include <cctype>

namespace lazuli::types {
namespace {

bool contains(Span outer, Span inner) {
    return outer.begin <= inner.begin && inner.end <= outer.end;
}

uint32_t distance(Span a, Span b) {
    return std::max(a.begin, b.begin) - std::min(a.begin, b.begin);
}

bool startsLowerCase(Symbol name) {
    return std::islower(static_cast<unsigned char>(name.text().front()));
}

std::string didYouMean(std::string_view name) {
    return name.empty() ? "" : fmt::format("did you mean {}?", quote(name));
}

std::string similarAmong(const Bindings& defined, Symbol name) {
    SpellingGuess guess(name.text());
    for (const Value* value : defined.values)
        guess.offer(value->identifier.name.text());
    for (const TypeName* type : defined.types)
        guess.offer(type->identifier.name.text());
    return didYouMean(guess.best());
}

// Whether an `and` of the declaration comes before `span`.
bool followsAnd(const lml::Decl& decl, Span span) {
    if (const auto* rec = decl.as<lml::RecDecl>())
        return followsAnd(*rec->body, span);
    const auto* joined = decl.as<lml::AndDecl>();
    return joined && !contains(joined->parts.front()->span, span);
}

} // namespace

void UndefinedNames::record(const lml::Decl& decl, const lml::Let* let, const Bindings& bindings) {
    for (const Value* value : bindings.values)
        defined_.push_back({&value->identifier, false, &decl, let});
    for (const TypeName* type : bindings.types)
        defined_.push_back({&type->identifier, true, &decl, let});
}

void UndefinedNames::value(const lml::Name& name) {
    if (!name.implicit)
        return add(Role::Value, name.identifier);
    diagnostics_
        .report(
            DiagnosticKind::UndefinedName, name.span,
            fmt::format("here `;` stands for a call of {}, which is not defined", quote(name.identifier.name.text())))
        .suggest("case arms are separated by `||`, and the parts of a tuple by `,`");
}

void UndefinedNames::constructor(const lml::Identifier& identifier) {
    add(Role::Constructor, identifier);
}

void UndefinedNames::type(const lml::Identifier& identifier) {
    add(Role::Type, identifier);
}

void UndefinedNames::add(Role role, const lml::Identifier& identifier) {
    if (!mentioned_[static_cast<size_t>(role)].insert(identifier.name).second)
        return;
    SpellingGuess guess(identifier.name.text());
    if (uses_.size() < Diagnostics::Limit && role == Role::Type) {
        environment_.typeNames.forEach([&](const TypeName& type) { guess.offer(type.identifier.name.text()); });
    } else if (uses_.size() < Diagnostics::Limit) {
        environment_.values.forEach([&](const Value& value) {
            std::string_view name = value.identifier.name.text();
            if ((role == Role::Value || value.isConstructor()) && !name.starts_with('$'))
                guess.offer(name);
        });
    }
    uses_.push_back({role, identifier, std::string(guess.best())});
}

void UndefinedNames::typeVariable(const lml::VariableType& variable) {
    std::string name = quote("*" + variable.name.str());
    diagnostics_.report(DiagnosticKind::UndefinedType, variable.span, name + " is not a parameter of this type")
        .suggest(fmt::format("write {} after the type's name, before the `=`", name));
}

void UndefinedNames::signature(const lml::Identifier& identifier, const Bindings& defined) {
    std::string similar = diagnostics_.full() ? "" : similarAmong(defined, identifier.name);
    diagnostics_
        .report(DiagnosticKind::LoneSignature, identifier.span,
                fmt::format("{} has a signature but no definition beside it", quote(identifier.name.text())))
        .suggest(similar.empty() ? "join the two with `and`: `f :: Int -> Int and f n = n`" : similar);
}

void UndefinedNames::exported(const lml::Identifier& identifier, const Bindings& defined) {
    Diagnostic& error = diagnostics_.report(
        DiagnosticKind::UndefinedName, identifier.span,
        fmt::format("{} is not a value or type that this module defines", quote(identifier.name.text())));
    if (diagnostics_.full())
        return;
    error.suggest(similarAmong(defined, identifier.name));
    for (const Value* value : defined.values)
        if (value->isConstructor() && value->identifier.name == identifier.name)
            error.suggest(
                fmt::format("it is a constructor; export its type, {}", quote(value->owner->identifier.name.text())));
}

bool UndefinedNames::looksLikeVariable(Symbol name) const {
    return startsLowerCase(name) || environment_.values.find(name);
}

bool UndefinedNames::mistakenForCons(const lml::Identifier& identifier) {
    if (!looksLikeVariable(identifier.name) || !adviceForType(identifier.name.text()).empty())
        return false;
    diagnostics_
        .report(DiagnosticKind::ForeignSyntax, identifier.span,
                fmt::format("`:` is followed by a type, and {} is not one", quote(identifier.name.text())))
        .suggest("an element is put before a list with `.`, as in `x.xs`");
    // In a pattern it was meant to bind a variable, whose uses should not be reported too.
    mentioned_[static_cast<size_t>(Role::Value)].insert(identifier.name);
    return true;
}

void UndefinedNames::report(bool inProgram) {
    for (const Use& use : uses_) {
        std::string name = quote(use.identifier.name.text());
        Span span = use.identifier.span;
        bool seen = !diagnostics_.full();
        Diagnostic& error =
            use.role == Role::Value ? diagnostics_.report(DiagnosticKind::UndefinedName, span, name + " is not defined")
            : use.role == Role::Type
                ? diagnostics_.report(DiagnosticKind::UndefinedType, span, "there is no type " + name)
                : diagnostics_.report(DiagnosticKind::UndefinedConstructor, span,
                                      name + " is given fields in a pattern, but it is not a constructor");
        if (!inProgram && use.identifier.name == "input")
            error.suggest("only a program sees `input`; pass it to the module's functions as an argument");
        else if (seen)
            explain(use, error);
    }
}

// A definition in a declaration that holds the use is nearer than any other.
const UndefinedNames::Defined* UndefinedNames::nearestDefinition(const Use& use) const {
    auto remoteness = [&](const Defined& defined) {
        Span span = use.identifier.span;
        return std::pair(!contains(defined.decl->span, span), distance(defined.identifier->span, span));
    };
    const Defined* nearest = nullptr;
    for (const Defined& defined : defined_)
        if (defined.identifier->name == use.identifier.name && defined.isType == (use.role == Role::Type))
            if (!nearest || remoteness(defined) < remoteness(*nearest))
                nearest = &defined;
    return nearest;
}

void UndefinedNames::explain(const Use& use, Diagnostic& error) const {
    std::string_view name = use.identifier.name.text();
    const Defined* defined = nearestDefinition(use);
    std::string_view advice = use.role == Role::Type ? adviceForType(name) : adviceForValue(name);
    if (!defined) {
        if (!advice.empty())
            error.suggest(std::string(advice));
        else if (use.role == Role::Type && name.size() == 1 && startsLowerCase(use.identifier.name))
            error.suggest(fmt::format("a type variable is written `*{}`", name));

        else
            error.suggest(didYouMean(use.similar));
        return;
    }

    Span definition = defined->identifier->span;
    bool inWhere = defined->let && defined->let->asWhere;
    error.message = quote(name) + " is not in scope here";
    if (contains(defined->decl->span, use.identifier.span)) {
        bool whole = defined->let && defined->let->declaration == defined->decl;
        error.label(definition, "a declaration sees its own names only under `rec`")
            .suggest(whole ? fmt::format("write `{} rec`", inWhere ? "where" : "let")
                           : "start the declaration with `rec`");
    } else if (inWhere && followsAnd(*defined->decl, definition)) {
        error.label(definition, "this definition belongs to a `where`")
            .suggest("`where` takes in every `and` after it; end it with parentheses: `(e where ...)`");
    } else if (inWhere) {
        error.label(definition, "defined in a `where`")
            .note("the names of a `where` are seen only by the expression before it, not by a guard or another clause");
    } else {
        error.label(definition, "this definition's scope does not reach it").suggest(didYouMean(use.similar));
    }
}

} // namespace lazuli::types
