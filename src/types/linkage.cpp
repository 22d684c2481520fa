#include "types/linkage.h"

#include "support/text.h"
#include "types/identity.h"
#include "types/type_printer.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::types {
namespace {

// Decides whether one module's type fits another's. A module that knows a type only by name can still carry its
// values from one module to another, so every identification is kept, and later ones must agree with it.
class Agreement {
public:
    Agreement(std::span<const Linkable> modules, TypeStore& store) : modules_(modules), store_(store) {}

    bool holds(const Link& link) {
        link_ = &link;
        differing = {};
        store_.budgetFor(0);
        return isInstance(link.import->type, link.definition->type);
    }

    // After a failure, the two declarations of one name that are to blame, if any are.
    std::pair<const TypeName*, const TypeName*> differing;

private:
    bool isInstance(Type* special, Type* general) {
        Type* wanted = store_.skolemise(special, Outermost);
        Type* offered = store_.instantiate(general, Outermost);
        while (std::optional<Conflict> conflict = store_.unify(wanted, offered)) {
            const TypeName* left = store_.expand(conflict->left)->head;
            const TypeName* right = store_.expand(conflict->right)->head;
            if (conflict->kind != Conflict::Kind::Different || !left || !right || !reconcile(*left, *right))
                return false;
        }
        return !store_.exhausted();
    }

    bool reconcile(const TypeName& left, const TypeName& right) {
        if (left.identifier.name != right.identifier.name || left.identifier.name.empty())
            return revealSynonym(left) || revealSynonym(right);
        if (merge(left, right) || (left.kind != TypeName::Kind::Synonym && merge(right, left)))
            return true;
        if (!differing.first)
            differing = {&left, &right};
        return false;
    }

    // The alias is made first, so that a recursive type agrees with itself.
    bool merge(const TypeName& copy, const TypeName& original) {
        if (copy.predefined || !mayStandFor(copy, original))
            return false;
        alias(copy, original);
        return std::ranges::all_of(copy.constructors, [&](const Value* constructor) {
            return isInstance(constructor->type, original.constructors[constructor->position]->type);
        });
    }

    // What is abstract here may be a synonym elsewhere. The two modules at hand are asked first.
    bool revealSynonym(const TypeName& type) {
        auto reveals = [&](const Linkable& module) {
            auto found = std::ranges::find_if(module.synonyms, [&](const TypeName* synonym) {
                return synonym->identifier.name == type.identifier.name && mayStandFor(type, *synonym);
            });
            if (found != module.synonyms.end())
                alias(type, **found);
            return found != module.synonyms.end();
        };
        return !type.predefined && ((link_->definer && reveals(modules_[*link_->definer])) ||
                                    reveals(modules_[link_->importer]) || std::ranges::any_of(modules_, reveals));
    }

    // Types only ever see their names as constant, but the environment owns these.
    void alias(const TypeName& copy, const TypeName& original) {
        makeAlias(const_cast<TypeName&>(copy), original, store_);
    }

    std::span<const Linkable> modules_;
    TypeStore& store_;
    const Link* link_ = nullptr;
};

class Linker {
public:
    Linker(std::span<const Linkable> modules, Environment& environment, Diagnostics& diagnostics)
        : modules_(modules), environment_(environment), diagnostics_(diagnostics) {}

    std::vector<Link> run(Unresolved unresolved) {
        for (uint32_t module = 0; module < modules_.size(); ++module)
            for (const Value* value : modules_[module].exports)
                define(*value, module);
        if (diagnostics_.hasErrors())
            return {};

        std::vector<Link> links;
        for (uint32_t module = 0; module < modules_.size(); ++module) {
            for (const Value* import : modules_[module].imports) {
                if (auto found = definitions_.find(import->identifier.name); found != definitions_.end())
                    links.push_back({import, found->second.first, module, found->second.second});
                else if (unresolved == Unresolved::ComesFromLibrary && inLibrary(*import))
                    links.push_back({import, inLibrary(*import), module});
                else if (unresolved != Unresolved::Stays)
                    reportUndefined(*import, module);
            }
        }
        Agreement agreement(modules_, environment_.store);
        for (const Link& link : links) {
            if (!agreement.holds(link))
                reportMismatch(link, agreement.differing);
            if (environment_.store.exhausted())
                break;
        }
        return links;
    }

private:
    std::string nameOf(std::optional<uint32_t> module) const {
        return module ? "`" + modules_[*module].path + "`" : "the library";
    }

    const Value* inLibrary(const Value& import) const {
        const Value* value = environment_.values.find(import.identifier.name);
        return value && !value->identifier.name.text().starts_with('$') ? value : nullptr;
    }

    void define(const Value& value, uint32_t module) {
        auto [entry, fresh] = definitions_.try_emplace(value.identifier.name, &value, module);
        if (fresh)
            return;
        auto [first, firstModule] = entry->second;
        diagnostics_
            .report(DiagnosticKind::DuplicateExport, value.identifier.span,
                    fmt::format("{} is defined by both {} and {}", quote(value.identifier.name.text()),
                                nameOf(firstModule), nameOf(module)))
            .label(first->identifier.span, "the other definition")
            .suggest("exported names are global: rename one, or leave it out of its module's `export` list");
    }

    void reportUndefined(const Value& import, uint32_t module) {
        diagnostics_
            .report(DiagnosticKind::UndefinedImport, import.identifier.span,
                    fmt::format("{} imports {}, but no module exports it", nameOf(module),
                                quote(import.identifier.name.text())))
            .suggest(inLibrary(import) ? "the library has this name, and needs no import: remove it"
                                       : "name the module that defines it on the command line");
    }

    void reportMismatch(const Link& link, std::pair<const TypeName*, const TypeName*> differing) {
        const lml::Identifier& imported = link.import->identifier;
        auto [first, second] = differing;
        if (!first) {
            diagnostics_
                .report(DiagnosticKind::ImportMismatch, imported.span,
                        fmt::format("{} imports {} as {}, but {} defines it as {}", nameOf(link.importer),
                                    quote(imported.name.text()), TypePrinter().quoted(link.import->type),
                                    nameOf(link.definer), TypePrinter().quoted(link.definition->type)))
                .label(link.definer ? link.definition->identifier.span : Span{}, "the definition")
                .suggest("correct the import; if it comes from a `.t` file, that is out of date");
            return;
        }
        Diagnostic& error = diagnostics_.report(
            DiagnosticKind::ImportMismatch, imported.span,
            fmt::format("{} imports {} from {}, but they disagree about the type {}", nameOf(link.importer),
                        quote(imported.name.text()), nameOf(link.definer), quote(first->identifier.name.text())));
        error.note("one has " + TypePrinter().quoted(*first)).note("the other has " + TypePrinter().quoted(*second));
        if (first->identifier.span.known() && second->identifier.span.known())
            error.label(first->identifier.span, "one").label(second->identifier.span, "the other");
    }

    std::span<const Linkable> modules_;
    Environment& environment_;
    Diagnostics& diagnostics_;
    std::unordered_map<Symbol, std::pair<const Value*, uint32_t>> definitions_;
};

} // namespace

Linkable linkableOf(std::string path, const Analysis& analysis) {
    Linkable module{std::move(path)};
    std::ranges::copy_if(analysis.imports, std::back_inserter(module.imports), &Value::used);
    std::ranges::remove_copy_if(analysis.exports.values, std::back_inserter(module.exports), &Value::isConstructor);
    std::ranges::copy_if(analysis.declaredTypes, std::back_inserter(module.synonyms),
                         [](const TypeName* type) { return type->constructors.empty(); });
    return module;
}

std::vector<Link> link(std::span<const Linkable> modules, Unresolved unresolved, Environment& environment,
                       Diagnostics& diagnostics) {
    return Linker(modules, environment, diagnostics).run(unresolved);
}

} // namespace lazuli::types
