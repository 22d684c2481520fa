// Expressions and patterns.
#include "support/text.h"
#include "types/resolver.h"

#include <fmt/core.h>

namespace lazuli::types {
namespace {

using lml::ExprKind;
using lml::PatternKind;

std::span<lml::Pattern* const> subpatterns(const lml::Pattern& pattern) {
    switch (pattern.kind) {
    case PatternKind::Named: return pattern.to<lml::NamedPattern>().arguments;
    case PatternKind::Tuple: return pattern.to<lml::TuplePattern>().components;
    case PatternKind::List: return pattern.to<lml::ListPattern>().elements;
    case PatternKind::As: return {&pattern.to<lml::AsPattern>().pattern, 1};
    case PatternKind::Restricted: return {&pattern.to<lml::RestrictedPattern>().pattern, 1};
    default: return {};
    }
}

} // namespace

void Resolver::expression(const lml::Expr& expr) {
    auto each = [&](std::span<lml::Expr* const> parts) {
        for (const lml::Expr* part : parts)
            if (part)
                expression(*part);
    };
    switch (expr.kind) {
    case ExprKind::Literal: return;
    case ExprKind::Name: return name(expr.to<lml::Name>());
    case ExprKind::Negation: return expression(*expr.to<lml::Negation>().operand);
    case ExprKind::Unchecked: return expression(*expr.to<lml::Unchecked>().value);
    case ExprKind::Tuple: return each(expr.to<lml::Tuple>().components);
    case ExprKind::List: return each(expr.to<lml::List>().elements);
    case ExprKind::Section: return each({{expr.to<lml::Section>().function, expr.to<lml::Section>().operand}});
    case ExprKind::Lambda: return clause({&expr.to<lml::Lambda>().parameter, 1}, nullptr, *expr.to<lml::Lambda>().body);
    case ExprKind::Apply: expression(*expr.to<lml::Apply>().function); return each(expr.to<lml::Apply>().arguments);
    case ExprKind::Restricted:
        expression(*expr.to<lml::Restricted>().value);
        return restriction(*expr.to<lml::Restricted>().type);
    case ExprKind::If: {
        const auto& choice = expr.to<lml::If>();
        return each({{choice.condition, choice.then, choice.otherwise}});
    }
    case ExprKind::Range: {
        const auto& range = expr.to<lml::Range>();
        return each({{range.first, range.second, range.last}});
    }
    case ExprKind::Case:
        expression(*expr.to<lml::Case>().subject);
        for (const lml::Clause& arm : expr.to<lml::Case>().arms)
            clause({&arm.pattern, 1}, arm.guard, *arm.body);
        return;
    case ExprKind::Let: {
        const auto& let = expr.to<lml::Let>();
        Environment::Frame frame(environment_);
        environment_.bind(declaration(*let.declaration, &let));
        return expression(*let.body);
    }
    case ExprKind::Comprehension: {
        Environment::Frame frame(environment_);
        for (const lml::Qualifier& qualifier : expr.to<lml::Comprehension>().qualifiers) {
            expression(*qualifier.value);
            if (qualifier.pattern)
                bindPatterns({&qualifier.pattern, 1});
        }
        return expression(*expr.to<lml::Comprehension>().element);
    }
    }
}

void Resolver::name(const lml::Name& name) {
    Symbol symbol = name.identifier.name;
    Value* value = environment_.values.find(symbol);
    bool borrowed = value && value->inLibrary && origin_ == Origin::User;
    if (!value || (borrowed && symbol.text().starts_with('$')))
        return undefined_.value(name);
    analysis_.values[name.id] = value;
    value->used = true;
    if (!value->inLibrary && (value->definition || value->kind == Value::Kind::Import))
        analysis_.uses[outermost_].push_back(value);

    // A signature already gives the type, so nothing waits for the definition.
    if (const Definition* used = value->definition; used && used->group->recursive && !value->signature)
        if (auto user = underWay_.find(used->group); user != underWay_.end())
            used->group->needs[user->second].push_back(used->index);

    if (auto function = nonRecursiveFunctions_.find(symbol); borrowed && function != nonRecursiveFunctions_.end()) {
        diagnostics_
            .report(DiagnosticKind::NotRecursive, name.span,
                    fmt::format("this is the library's {}, not the function being defined", quote(symbol.text())))
            .label(function->second, "defined here without `rec`")
            .suggest("write `rec` before the definition, or give the new function a name of its own");
        nonRecursiveFunctions_.erase(function);
    }
}

void Resolver::clause(std::span<lml::Pattern* const> patterns, const lml::Expr* guard, const lml::Expr& body) {
    Environment::Frame frame(environment_);
    bindPatterns(patterns);
    if (guard)
        expression(*guard);
    expression(body);
}

void Resolver::bindPatterns(std::span<lml::Pattern* const> patterns) {
    Bindings bound;
    for (const lml::Pattern* pattern : patterns) {
        declarePattern(*pattern, bound.values);
        resolveRestrictions(*pattern);
    }
    rejectDuplicates(bound.values, "bound", "use another name, and test for equality in a guard: `& (x = y)`");
    environment_.bind(bound);
}

void Resolver::declarePattern(const lml::Pattern& pattern, std::vector<Value*>& variables) {
    if (const auto* named = pattern.as<lml::NamedPattern>())
        declareNamedPattern(*named, variables);
    else if (const auto* as = pattern.as<lml::AsPattern>())
        variables.push_back(analysis_.values[as->id] = makeValue(Value::Kind::Variable, as->variable));
    for (const lml::Pattern* part : subpatterns(pattern))
        declarePattern(*part, variables);
}

void Resolver::declareNamedPattern(const lml::NamedPattern& pattern, std::vector<Value*>& variables) {
    Value* constructor = constructorNamed(pattern);
    if (!constructor && pattern.arguments.empty()) {
        variables.push_back(analysis_.values[pattern.id] = makeValue(Value::Kind::Variable, pattern.head));
    } else if (!constructor) {
        undefined_.constructor(pattern.head);
    } else if (constructor->arity() == pattern.arguments.size()) {
        analysis_.values[pattern.id] = constructor;
    } else {
        size_t given = pattern.arguments.size();
        Diagnostic& error = diagnostics_.report(
            DiagnosticKind::ConstructorArity, pattern.span,
            fmt::format("the constructor {} has {}, but this pattern gives it {}", quote(pattern.head.name.text()),
                        counted(constructor->arity(), "field"), given == 0 ? "none" : std::to_string(given)));
        error.label(constructor->identifier.span, "declared here");
        if (given == 1 && pattern.arguments.front()->is<lml::TuplePattern>() && constructor->arity() > 1)
            error.suggest("fields follow the constructor one by one, with no commas");
        else if (given == 0)
            error.suggest("as a parameter or a field, a constructor and its fields need parentheses round them");
        else if (given < constructor->arity())
            error.suggest("write `_` for each field that is not needed");
    }
}

// These wait for the second walk over a declaration, when the types of its `rec` are in scope.
void Resolver::resolveRestrictions(const lml::Pattern& pattern) {
    if (const auto* restricted = pattern.as<lml::RestrictedPattern>())
        restriction(*restricted->type);
    for (const lml::Pattern* part : subpatterns(pattern))
        resolveRestrictions(*part);
}

void Resolver::restriction(const lml::Type& written) {
    const auto* named = written.as<lml::NamedType>();
    if (named && !environment_.typeNames.find(named->head.name) && undefined_.mistakenForCons(named->head))
        analysis_.types[written.id] = environment_.store.error();
    else
        analysis_.types[written.id] = scheme(written);
}

Value* Resolver::constructorNamed(const lml::NamedPattern& pattern) const {
    Value* value = pattern.alwaysVariable ? nullptr : environment_.values.find(pattern.head.name);
    return value && value->isConstructor() ? value : nullptr;
}

Value* Resolver::makeValue(Value::Kind kind, const lml::Identifier& identifier) {
    Value* value = environment_.makeValue(kind, identifier);
    value->inLibrary = origin_ == Origin::Library;
    return value;
}

} // namespace lazuli::types
