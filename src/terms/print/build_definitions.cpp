// The definitions of a Tree: those that sharing asks for, and those that were written.
#include "core/traverse.h"
#include "terms/print/builder.h"
#include "terms/shared_rules.h"

#include <utility>

namespace lazuli::terms::printing {

// Definitions that sharing asks for

void Builder::refer(NodeId slot, const Term& term) {
    if (view_.isAtom(term))
        return expand(slot, term);
    bool isPart = term.kind == TermKind::Part;
    Sharing::Role role = sharing_.roleOf(isPart ? *view_.resolve(term[0]) : term);
    if (role.definition == none)
        return surround(slot, term);
    if (role.placeOutside != none && !places_[role.placeOutside])
        return openPlace(role.placeOutside, {Action::Refer, slot, &term});

    const Sharing::Definition& definition = sharing_.definitions[role.definition];
    if (OpenPlace& place = *places_[definition.place]; place.current != none)
        place.needs[place.current].push_back(definition.position);
    NameId first = namesOf_[role.definition];
    size_t count = !definition.pattern || isPart;
    if (count == 0)
        core::forEachVariable(*definition.pattern, [&](const core::Variable*) { ++count; });
    NodeId components = setTuple(slot, count);
    for (size_t i = 0; i < count; ++i)
        words_.setName(components + i, first + (isPart ? term.index : i));
}

void Builder::surround(NodeId slot, const Term& term) {
    if (uint32_t place = sharing_.roleOf(term).placeInside; place != none)
        openPlace(place, {Action::Expand, slot, &term});
    else
        expand(slot, term);
}

void Builder::openPlace(uint32_t index, const Task& body) {
    const std::vector<uint32_t>& members = sharing_.places[index];
    NodeId first = tree_.addNodes(members.size());
    places_[index] = std::make_unique<OpenPlace>(OpenPlace{body, first, decltype(OpenPlace::needs)(members.size())});
    later({.action = Action::Arrange, .index = index});
    for (size_t i = members.size(); i-- > 0;) {
        namesOf_[members[i]] = declareNames(sharing_.definitions[members[i]]);
        later({Action::Define, NodeId(first + i), nullptr, members[i]});
    }
}

NameId Builder::declareNames(const Sharing::Definition& definition) {
    NameId first = tree_.names.size();
    if (definition.pattern) {
        core::forEachVariable(*definition.pattern,
                              [&](const core::Variable* each) { tree_.names[declare(each)].optional = true; });
        return first;
    }
    Symbol own = equationName(*definition.value);
    if (own.empty() || view_.isTopLevel(*definition.value) || (definition.model && definition.model->name == own))
        return declare(definition.model);
    return tree_.addName({.spelling = own, .bound = true});
}

void Builder::define(NodeId slot, uint32_t index) {
    const Sharing::Definition& definition = sharing_.definitions[index];
    places_[definition.place]->current = definition.position;
    if (view_.isHidden(*definition.value))
        return;
    setDefinition(slot, namesOf_[index], definition.pattern, *definition.value, Action::Surround);
}

void Builder::arrange(uint32_t index) {
    OpenPlace& place = *places_[index];
    const std::vector<uint32_t>& members = sharing_.places[index];
    std::vector<Node> definitions;
    std::vector<NameId> hidden;
    for (size_t i = 0; i < members.size(); ++i) {
        definitions.push_back(tree_[place.definitions + i]);
        if (definitions.back().is(Kind::None))
            hidden.push_back(namesOf_[members[i]]);
    }
    Task body = place.body;
    body.slot = setHidden(body.slot, hidden);
    if (view_.options().notation == Notation::Red) {
        std::erase_if(definitions, [](Node definition) { return definition.is(Kind::None); });
        body.slot = tree_.setLet(body.slot, definitions, true);
    } else {
        body.slot = tree_.setLets(body.slot, definitions, place.needs);
    }
    for (uint32_t member : members)
        noteSignatures(namesOf_[member], sharing_.definitions[member]);
    place.current = none;
    later({.action = Action::ClosePlace, .index = index});
    later(body);
}

NodeId Builder::setHidden(NodeId slot, const std::vector<NameId>& names) {
    if (names.empty())
        return slot;
    Node node = tree_.set(slot, Kind::Hidden, names.size() + 1);
    for (size_t i = 0; i < names.size(); ++i)
        setBinder(node[i], names[i]);
    return node.last();
}

void Builder::noteSignatures(NameId first, const Sharing::Definition& definition) {
    if (!definition.pattern)
        return noteSignature(first, definition.value->binder);
    core::forEachVariable(*definition.pattern, [&](const core::Variable* each) { noteSignature(first++, each); });
}

void Builder::noteSignature(NameId name, const core::Variable* variable) {
    const auto& signatures = view_.source().typing.signatures;
    if (auto found = signatures.find(variable); found != signatures.end())
        tree_.signatures.emplace(name, found->second);
}

// Elsewhere, inference does at least as well.
void Builder::keepSignaturesOfRecursion() {
    if (tree_.signatures.empty())
        return;
    auto all = std::exchange(tree_.signatures, {});
    auto keep = [&](NodeId id) {
        if (tree_[id].is(Kind::Binder))
            tree_.signatures.insert(all.extract(tree_[id].value));
    };
    tree_.walk(Tree::root, [&](NodeId id) {
        if (Node node = tree_[id]; node.is(Kind::Let) && node.value)
            for (NodeId definition : node.children(0, 1))
                tree_.walk(tree_[definition][0], keep);
    });
}

// Definitions of either kind

// It defines the names from `first` on: one, or if it is a matcher, one for each of `variables`.
void Builder::setDefinition(NodeId slot, NameId first, const core::Pattern* variables, const Term& value,
                            Action action) {
    Node definition = tree_.set(slot, Kind::Definition, 3, sourceNumber(value));
    NameId next = first;
    auto nextName = [&](const core::Variable*) { return next++; };
    if (const core::Pattern* written = untouchedPattern(value); written && variables) {
        pattern(definition[0], *written, nextName);
        tree_[definition[2]].marked = &value == marked_;
        later({Action::Refer, definition[2], view_.part(value, 0)});
        if (value[1])
            later({Action::Guard, definition[1], &value, first});
        return;
    }
    if (variables)
        pattern(definition[0], *variables, nextName);
    else
        setBinder(definition[0], first);
    later({action, definition[2], &value});
}

void Builder::guard(NodeId slot, const Term& matcher, NameId next) {
    beginScope();
    core::forEachVariable(*untouchedPattern(matcher), [&](const core::Variable* variable) { bind(variable, next++); });
    later({Action::Refer, slot, view_.part(matcher, 1)});
}

uint32_t Builder::sourceNumber(const Term& value) {
    if (!view_.options().brief || !isFunction(value) || !value.source || value.index != 0)
        return 0;
    return sources_.try_emplace(value.source, sources_.size() + 1).first->second;
}

} // namespace lazuli::terms::printing
