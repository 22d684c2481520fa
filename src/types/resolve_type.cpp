#include "support/text.h"
#include "types/resolver.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::types {
namespace {

bool isOlderType(Symbol name) {
    return name == "int" || name == "bool" || name == "char" || name == "list";
}

} // namespace

TypeName* Resolver::declareType(const lml::TypeDecl& decl) {
    using enum TypeName::Kind;
    auto kind = decl.expansion ? Synonym : decl.constructors.empty() ? Abstract : Data;
    auto* declared = environment_.arena.make<TypeName>(kind, decl.identifier);
    for (const lml::VariableType* parameter : decl.parameters)
        declared->parameters.push_back(environment_.store.variable(Generic, parameter->name));
    for (const lml::ConstructorDecl& constructor : decl.constructors) {
        std::vector<bool> strict;
        std::ranges::transform(constructor.fields, std::back_inserter(strict), &lml::Field::strict);
        environment_.addConstructor(*declared, constructor.identifier, std::move(strict))->inLibrary =
            origin_ == Origin::Library;
    }
    return declared;
}

void Resolver::defineType(const lml::TypeDecl& decl) {
    TypeName& declared = *typeNames_[&decl];
    typeUnderWay_ = decl.identifier.name;
    TypeVariables variables{.open = false};
    for (size_t i = 0; i < decl.parameters.size(); ++i) {
        const lml::VariableType& parameter = *decl.parameters[i];
        if (!variables.byName.emplace(parameter.name, declared.parameters[i]).second)
            reportDuplicate({Symbol("*" + parameter.name.str()), parameter.span}, {}, "a parameter", {});
    }
    if (decl.expansion) {
        declared.expansion = type(*decl.expansion, variables);
        synonyms_.push_back(&declared);
    }
    for (size_t i = 0; i < decl.constructors.size(); ++i) {
        std::vector<Type*> fields;
        for (const lml::Field& field : decl.constructors[i].fields)
            fields.push_back(type(*field.type, variables));
        environment_.setFields(*declared.constructors[i], fields);
    }
    typeUnderWay_ = {};
}

Type* Resolver::scheme(const lml::Type& written) {
    TypeVariables variables;
    return type(written, variables);
}

Type* Resolver::type(const lml::Type& written, TypeVariables& variables) {
    TypeStore& store = environment_.store;
    switch (written.kind) {
    case lml::TypeKind::Named: return namedType(written.to<lml::NamedType>(), variables);
    case lml::TypeKind::List: return environment_.listOf(type(*written.to<lml::ListType>().element, variables));
    case lml::TypeKind::Function: {
        Type* parameter = type(*written.to<lml::FunctionType>().parameter, variables);
        return store.function(parameter, type(*written.to<lml::FunctionType>().result, variables));
    }
    case lml::TypeKind::Tuple: {
        std::vector<Type*> components;
        for (const lml::Type* component : written.to<lml::TupleType>().components)
            components.push_back(type(*component, variables));
        return store.tuple(components);
    }
    case lml::TypeKind::Variable: break;
    }
    Symbol name = written.to<lml::VariableType>().name;
    Type*& variable = variables.byName[name];
    if (!variable) {
        variable = variables.open ? store.variable(Generic, name) : store.error();
        if (!variables.open)
            undefined_.typeVariable(written.to<lml::VariableType>());
    }
    return variable;
}

// Imports are not transitive, so a header may mention a type that nothing declares. So may a module, which is how
// types in several files refer to each other, unless the name is more likely a slip.
bool Resolver::mayBeUndeclared(Symbol name) const {
    if (inHeader_)
        return true;
    bool forgottenRec = outermost_ && name == typeUnderWay_;
    bool likeVariable = typeUnderWay_.empty() && undefined_.looksLikeVariable(name);
    return analysis_.unit->declaration && !forgottenRec && !likeVariable && !isOlderType(name);
}

TypeName* Resolver::undeclaredType(const lml::Identifier& identifier, size_t arity) {
    TypeName*& type = undeclared_[identifier.name];
    if (!type) {
        type = environment_.arena.make<TypeName>(TypeName::Kind::Abstract, identifier);
        for (size_t i = 0; i < arity; ++i)
            type->parameters.push_back(environment_.store.variable(Generic));
        imported_.types.push_back(type);
    }
    if (inHeader_)
        environment_.typeNames.bind(type);
    return type;
}

// Another file's written type, as if this file's header had it. Variables are kept.
Type* Resolver::translate(const Type& foreign) {
    std::vector<Type*> arguments;
    for (Type* argument : foreign.arguments)
        arguments.push_back(argument->head ? translate(*argument) : argument);
    const TypeName* head = foreign.head;
    if (!head->predefined) {
        auto known = std::ranges::find_if(
            imported_.types, [&](const TypeName* type) { return type->identifier.name == head->identifier.name; });
        head = known != imported_.types.end() ? *known : undeclaredType(head->identifier, arguments.size());
        if (head->parameters.size() != arguments.size())
            head = foreign.head;
    }
    return environment_.store.apply(*head, arguments);
}

Type* Resolver::namedType(const lml::NamedType& written, TypeVariables& variables) {
    TypeName* head = environment_.typeNames.find(written.head.name);
    if (!head && mayBeUndeclared(written.head.name))
        head = undeclaredType(written.head, written.arguments.size());
    if (!head) {
        undefined_.type(written.head);
        return environment_.store.error();
    }
    if (written.arguments.size() != head->parameters.size()) {
        Diagnostic& error = diagnostics_.report(
            DiagnosticKind::TypeArity, written.span,
            fmt::format("the type {} takes {}, but is given {}", quote(written.head.name.text()),
                        counted(head->parameters.size(), "argument"),
                        written.arguments.empty() ? "none" : std::to_string(written.arguments.size())));
        error.label(head->identifier.span, "declared here");
        if (!head->parameters.empty())
            error.suggest("a type with arguments needs parentheses to be a field or an argument itself");
        return environment_.store.error();
    }
    std::vector<Type*> arguments(written.arguments.size());
    std::ranges::transform(written.arguments, arguments.begin(),
                           [&](const lml::Type* argument) { return type(*argument, variables); });
    return environment_.store.apply(*head, arguments);
}

} // namespace lazuli::types
