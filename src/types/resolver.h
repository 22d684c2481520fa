// Name resolution: finds what each name refers to, turns written types into Types, and flattens declarations into
// groups. A name that cannot be resolved is reported, and has no value in the Analysis.
//
// A declaration is walked twice. `declare` makes everything that it defines, and `define` then resolves the right
// sides, by when a `rec` can bring all its names into scope at once.
#pragma once

#include "types/environment.h"
#include "types/undefined_names.h"

namespace lazuli::types {

class Resolver {
public:
    Resolver(Analysis& analysis, Origin origin, Environment& environment, Diagnostics& diagnostics)
        : analysis_(analysis), origin_(origin), environment_(environment), diagnostics_(diagnostics),
          undefined_(environment, diagnostics) {}

    void run(std::span<TypeName* const> background);

    // The stages of `run`, which the modules of a cycle go through in step.
    Bindings exportedTypes();
    void declareUnit(const Bindings& fromPeers);
    void defineUnit(const Bindings& fromPeers);
    void identifyTypes(std::span<TypeName* const> others);

    const std::vector<TypeName*>& importedTypes() const { return imported_.types; }
    const std::vector<TypeName*>& synonyms() const { return synonyms_; }

private:
    // What a declaration offers to its surroundings.
    struct Declared {
        Bindings bindings;
        std::vector<const lml::Signature*> signatures;
    };

    // Where `declare` puts definitions.
    struct Placement {
        std::vector<Group*>& groups;
        Group* open = nullptr;   // the enclosing `rec`'s, or else one that earlier parts of an `and` began
        bool typesBound = false; // by an enclosing `rec`
    };

    // The type variables that a written type may use. If `open`, it may introduce more.
    struct TypeVariables {
        bool open = true;
        std::unordered_map<Symbol, Type*> byName;
    };

    // resolve_unit.cpp
    void header();
    Bindings selectExports(const Bindings& defined) const;
    void revealSynonyms(std::span<TypeName* const> background);
    void checkExportList(const Bindings& defined);

    // resolve_declaration.cpp
    const Bindings& declaration(const lml::Decl& root, const lml::Let* let);
    void declareClosed(const lml::Decl& decl, Placement placement);
    void declare(const lml::Decl& decl, Placement& placement, Declared& declared);
    void declareRec(const lml::RecDecl& rec, Placement& placement, Declared& declared);
    void declareTypes(const lml::Decl& decl, Bindings& bindings);
    Definition* declareEquations(const lml::Equations& equations);
    const lml::NamedPattern* functionBeforeCons(const lml::Pattern& left) const;
    bool clausesAgree(const Definition& definition);
    void attachSignatures(const Declared& declared);
    void define(const lml::Decl& decl);
    void defineEquations(const Definition& definition);

    // resolve_type.cpp
    TypeName* declareType(const lml::TypeDecl& decl);
    void defineType(const lml::TypeDecl& decl);
    Type* scheme(const lml::Type& written);
    Type* type(const lml::Type& written, TypeVariables& variables);
    bool mayBeUndeclared(Symbol name) const;
    TypeName* undeclaredType(const lml::Identifier& identifier, size_t arity);
    Type* translate(const Type& foreign);
    Type* namedType(const lml::NamedType& written, TypeVariables& variables);

    // resolve_expression.cpp
    void expression(const lml::Expr& expr);
    void name(const lml::Name& name);
    void clause(std::span<lml::Pattern* const> patterns, const lml::Expr* guard, const lml::Expr& body);
    void bindPatterns(std::span<lml::Pattern* const> patterns);
    void declarePattern(const lml::Pattern& pattern, std::vector<Value*>& variables);
    void declareNamedPattern(const lml::NamedPattern& pattern, std::vector<Value*>& variables);
    void resolveRestrictions(const lml::Pattern& pattern);
    void restriction(const lml::Type& written);
    Value* constructorNamed(const lml::NamedPattern& pattern) const;
    Value* makeValue(Value::Kind kind, const lml::Identifier& identifier);

    // Reports each entity that has the name of an earlier one.
    template <typename Entity>
    void rejectDuplicates(const std::vector<Entity*>& entities, std::string_view what, std::string_view help);
    void reportDuplicate(const lml::Identifier& again, Span first, std::string_view what, std::string_view help);

    Analysis& analysis_;
    Origin origin_;
    Environment& environment_;
    Diagnostics& diagnostics_;
    UndefinedNames undefined_;

    std::unordered_map<const lml::Decl*, Bindings> bindings_; // of whole declarations, `rec`s and hidden parts
    std::unordered_map<const lml::Decl*, TypeName*> typeNames_;
    std::unordered_map<const lml::Decl*, Definition*> definitions_;
    std::unordered_map<const lml::Decl*, Value*> signed_;
    std::unordered_map<const Group*, uint32_t> underWay_; // which definition of each recursive group is being resolved
    std::unordered_map<Symbol, Span> nonRecursiveFunctions_; // whose equations are being resolved
    std::vector<TypeName*> synonyms_;
    Bindings imported_; // with the types that are mentioned but not declared
    std::unordered_map<Symbol, TypeName*> undeclared_;
    Symbol typeUnderWay_;
    const Definition* outermost_ = nullptr;
    const lml::Let* declaring_ = nullptr;
    bool inHeader_ = false;
};

template <typename Entity>
void Resolver::rejectDuplicates(const std::vector<Entity*>& entities, std::string_view what, std::string_view help) {
    if (entities.size() < 2)
        return;
    std::unordered_map<Symbol, Span> seen;
    for (const Entity* entity : entities)
        if (auto [first, fresh] = seen.emplace(entity->identifier.name, entity->identifier.span); !fresh)
            reportDuplicate(entity->identifier, first->second, what, help);
}

} // namespace lazuli::types
