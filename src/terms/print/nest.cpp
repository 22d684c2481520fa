// Mutual recursion, for a notation that has only the single kind. By Bekić's lemma,
//
//     letrec a = A; b = B in e   is   letrec a = (letrec b = B in A) in letrec b = B in e
#include "terms/print/passes.h"

namespace lazuli::terms::printing {
namespace {

using Kind = Node::Kind;

std::vector<std::vector<uint32_t>> needsAmong(const Tree& tree, const std::vector<Node>& definitions) {
    std::unordered_map<NameId, uint32_t> definer;
    for (uint32_t i = 0; i < definitions.size(); ++i)
        tree.walk(definitions[i][0], [&](NodeId id) {
            if (tree[id].is(Kind::Binder))
                definer.emplace(tree[id].value, i);
        });
    std::vector<std::vector<uint32_t>> needs(definitions.size());
    for (uint32_t i = 0; i < definitions.size(); ++i)
        tree.walk(definitions[i].last(), [&](NodeId id) {
            if (auto found = definer.find(tree[id].value); tree[id].is(Kind::Name) && found != definer.end())
                needs[i].push_back(found->second);
        });
    return needs;
}

// Gives the subtree at `slot` nodes and binders of its own.
void unshare(Tree& tree, NodeId slot) {
    std::unordered_map<NameId, NameId> copies;
    tree.walk(slot, [&](NodeId id) {
        Node original = tree[id];
        if (original.is(Kind::Binder))
            copies.emplace(original.value, tree.addName(tree.names[original.value]));
        Node copy = tree.set(id, original.kind, original.size, original.value);
        for (size_t i = 0; i < copy.size; ++i)
            tree[copy[i]] = tree[original[i]];
    });
    tree.walk(slot, [&](NodeId id) {
        auto copy = copies.find(tree[id].value);
        if ((tree[id].is(Kind::Name) || tree[id].is(Kind::Binder)) && copy != copies.end())
            tree[id].value = copy->second;
    });
}

void nest(Tree& tree, NodeId slot) {
    Node let = tree[slot], first = tree[let[0]];
    std::vector<Node> rest;
    for (NodeId definition : let.children(1, 1))
        rest.push_back(tree[definition]);
    std::vector<std::vector<uint32_t>> needs = needsAmong(tree, rest);

    Node value = tree[first.last()];
    tree[tree.setLets(first.last(), rest, needs)] = value;
    unshare(tree, first.last());
    tree[tree.setLets(tree.setLet(slot, {first}, true), rest, needs)] = tree[let.last()];
}

} // namespace

void nestRecursion(Tree& tree) {
    tree.walk(Tree::root, [&](NodeId id) {
        if (Node node = tree[id]; node.is(Kind::Let) && node.value && node.size > 2)
            nest(tree, id);
    });
}

} // namespace lazuli::terms::printing
