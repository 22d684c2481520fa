#pragma once

#include "types/environment.h"

#include <unordered_set>

namespace lazuli::types {

// Explains names that are not in scope. The best explanation is often a definition further down the file, so most
// reports wait until all of it has been seen.
class UndefinedNames {
public:
    UndefinedNames(const Environment& environment, Diagnostics& diagnostics)
        : environment_(environment), diagnostics_(diagnostics) {}

    // Notes what a declaration defines. `let` is null at the top of a module.
    void record(const lml::Decl& decl, const lml::Let* let, const Bindings& bindings);

    void value(const lml::Name& name);
    void constructor(const lml::Identifier& identifier);
    void type(const lml::Identifier& identifier);
    void typeVariable(const lml::VariableType& variable);
    void signature(const lml::Identifier& identifier, const Bindings& defined);
    void exported(const lml::Identifier& identifier, const Bindings& defined);

    bool looksLikeVariable(Symbol name) const;
    // Given an unknown type after a `:`, reports it if `x : xs` was meant as a list.
    bool mistakenForCons(const lml::Identifier& identifier);

    void report(bool inProgram);

private:
    enum class Role : uint8_t { Value, Constructor, Type };

    struct Use {
        Role role;
        lml::Identifier identifier;
        std::string similar; // a name that was in scope there
    };

    struct Defined {
        const lml::Identifier* identifier;
        bool isType;
        const lml::Decl* decl;
        const lml::Let* let;
    };

    void add(Role role, const lml::Identifier& identifier);
    const Defined* nearestDefinition(const Use& use) const;
    void explain(const Use& use, Diagnostic& error) const;

    const Environment& environment_;
    Diagnostics& diagnostics_;
    std::vector<Use> uses_;
    std::vector<Defined> defined_;
    std::unordered_set<Symbol> mentioned_[3]; // by Role: each name is reported once
};

} // namespace lazuli::types
