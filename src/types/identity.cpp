#include "types/identity.h"

#include "support/graph.h"
#include "support/text.h"
#include "types/analysis.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::types {
namespace {

using SynonymIndex = std::unordered_map<const TypeName*, uint32_t>;

void collectSynonyms(const Type& type, const SynonymIndex& index, std::vector<uint32_t>& found) {
    if (auto entry = index.find(type.head); entry != index.end())
        found.push_back(entry->second);
    for (const Type* argument : type.arguments)
        collectSynonyms(*argument, index, found);
}

} // namespace

bool mayStandFor(const TypeName& copy, const TypeName& original) {
    auto alike = [](const Value* a, const Value* b) {
        return a->identifier.name == b->identifier.name && a->strict == b->strict;
    };
    if (copy.parameters.size() != original.parameters.size())
        return false;
    return copy.kind == TypeName::Kind::Abstract ||
           (copy.kind == TypeName::Kind::Data && std::ranges::equal(copy.constructors, original.constructors, alike));
}

bool fieldsSpeltAlike(const TypeName& copy, const TypeName& original) {
    auto position = [](const TypeName& owner, const Type* variable) {
        return std::ranges::find(owner.parameters, variable) - owner.parameters.begin();
    };
    auto alike = [&](const auto& self, const Type* a, const Type* b) -> bool {
        if (!a->head || !b->head)
            return a->head == b->head && position(copy, a) == position(original, b);
        return a->head->identifier.name == b->head->identifier.name &&
               std::ranges::equal(a->arguments, b->arguments,
                                  [&](const Type* x, const Type* y) { return self(self, x, y); });
    };
    return std::ranges::all_of(copy.constructors, [&](const Value* constructor) {
        return alike(alike, constructor->type, original.constructors[constructor->position]->type);
    });
}

void makeAlias(TypeName& alias, const TypeName& original, TypeStore& store) {
    alias.kind = TypeName::Kind::Synonym;
    alias.expansion = store.apply(original, alias.parameters);
}

const TypeName& originalOf(const TypeName& data) {
    const TypeName* type = &data;
    while (type->expansion)
        type = type->expansion->head;
    return *type;
}

void breakSynonymCycles(std::span<TypeName* const> synonyms, TypeStore& store, Diagnostics& diagnostics) {
    SynonymIndex index;
    for (const TypeName* synonym : synonyms)
        index.emplace(synonym, index.size());
    std::vector<std::vector<uint32_t>> mentions(synonyms.size());
    for (size_t i = 0; i < synonyms.size(); ++i)
        collectSynonyms(*synonyms[i]->expansion, index, mentions[i]);

    for (const std::vector<uint32_t>& cycle : stronglyConnectedComponents(mentions)) {
        if (cycle.size() == 1 && std::ranges::count(mentions[cycle.front()], cycle.front()) == 0)
            continue;
        const lml::Identifier& first = synonyms[cycle.front()]->identifier;
        Diagnostic& error = diagnostics.report(
            DiagnosticKind::CircularSynonym, first.span,
            fmt::format("the synonym {} stands for a type that contains itself", quote(first.name.text())));
        error.suggest("a recursive type needs a constructor: declare it with `=`, not `==`");
        if (cycle.size() > 1)
            error.label(synonyms[cycle[1]]->identifier.span, "by way of this one");
        for (uint32_t member : cycle)
            synonyms[member]->expansion = store.error();
    }
}

} // namespace lazuli::types
