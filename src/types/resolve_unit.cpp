// Programs, modules and their headers.
#include "types/resolver.h"

namespace lazuli::types {

void Resolver::run() {
    const lml::Unit& unit = *analysis_.unit;
    Environment::Frame frame(environment_);
    Bindings imported = header();
    if (unit.main) {
        analysis_.input = makeValue(Value::Kind::Variable, {Symbol("input")});
        analysis_.input->type = environment_.predefined().stringType;
        environment_.values.bind(analysis_.input);
        expression(*unit.main);
    } else if (unit.declaration) {
        const Bindings& defined = declaration(*unit.declaration, nullptr);
        analysis_.exports = unit.exports ? selectExports(defined) : defined;
    } else {
        analysis_.exports = std::move(imported);
    }
    breakSynonymCycles();
    undefined_.report(unit.main != nullptr);
}

// The items of a header see each other in any order, and may repeat. Of two imports of a type, one that says what the
// type is wins over one that leaves it abstract.
Bindings Resolver::header() {
    std::unordered_map<Symbol, const lml::TypeDecl*> fullest;
    for (const auto& item : analysis_.unit->header) {
        if (const auto* decl = item.imported ? item.imported->as<lml::TypeDecl>() : nullptr) {
            const lml::TypeDecl*& chosen = fullest[decl->identifier.name];
            if (!chosen || decl->expansion || !decl->constructors.empty())
                chosen = decl;
        }
    }

    Bindings imported;
    std::vector<const lml::TypeDecl*> types;
    for (const auto& item : analysis_.unit->header) {
        const auto* decl = item.imported ? item.imported->as<lml::TypeDecl>() : nullptr;
        if (decl && fullest[decl->identifier.name] == decl)
            declareTypes(*types.emplace_back(decl), imported);
    }
    environment_.bind(imported);

    inHeader_ = true;
    for (const lml::TypeDecl* decl : types)
        defineType(*decl);
    std::unordered_map<Symbol, Value*> values;
    for (const auto& item : analysis_.unit->header) {
        if (const auto* signature = item.imported ? item.imported->as<lml::Signature>() : nullptr) {
            Value*& value = values[signature->identifier.name];
            if (!value) {
                value = makeValue(Value::Kind::Import, signature->identifier);
                analysis_.imports.push_back(value);
                imported.values.push_back(value);
                environment_.values.bind(value);
            }
            value->type = scheme(*signature->type);
        }
    }
    inHeader_ = false;
    return imported;
}

// A name in the list may be that of a value, of a type, or of both. A type takes its constructors with it.
Bindings Resolver::selectExports(const Bindings& defined) {
    std::unordered_map<Symbol, bool> found;
    for (const lml::Identifier& wanted : *analysis_.unit->exports)
        found.emplace(wanted.name, false);
    auto wants = [&](const lml::Identifier& identifier) {
        auto entry = found.find(identifier.name);
        if (entry != found.end())
            entry->second = true;
        return entry != found.end();
    };

    Bindings exports;
    for (TypeName* type : defined.types)
        if (wants(type->identifier))
            exports.types.push_back(type);
    for (Value* value : defined.values)
        if (wants(value->isConstructor() ? value->owner->identifier : value->identifier))
            exports.values.push_back(value);
    for (const lml::Identifier& wanted : *analysis_.unit->exports)
        if (!found[wanted.name])
            undefined_.exported(wanted, defined);
    return exports;
}

} // namespace lazuli::types
