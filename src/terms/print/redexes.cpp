//     let f = V in e      is   (\f.e) V
//     letrec f = V in e   is   (\f.e) ((\x.x x) (\f.V')), where V' has `f f` for each f of V
//
// Unlike a fixed-point combinator, the second form serves every strategy.
#include "terms/print/passes.h"

namespace lazuli::terms::printing {
namespace {

using Kind = Node::Kind;

void setSelfApplication(Tree& tree, NodeId slot, NameId name) {
    for (NodeId child : tree.set(slot, Kind::Apply, 2).children())
        tree.set(child, Kind::Name, 0, name);
}

// Gives the slot of the body.
NodeId setLambda(Tree& tree, NodeId slot, Node pattern) {
    Node lambda = tree.set(slot, Kind::Lambda, 2);
    tree[lambda[0]] = pattern;
    return lambda[1];
}

void tieKnot(Tree& tree, NodeId slot, Node binder) {
    std::vector<NodeId> uses;
    tree.walk(slot, [&](NodeId id) {
        if (tree[id].is(Kind::Name) && tree[id].value == binder.value)
            uses.push_back(id);
    });
    if (uses.empty())
        return;
    for (NodeId use : uses)
        setSelfApplication(tree, use, binder.value);
    Node value = tree[slot], knot = tree.set(slot, Kind::Apply, 2);
    setSelfApplication(tree, setLambda(tree, knot[0], binder), binder.value);
    tree[setLambda(tree, knot[1], binder)] = value;
}

} // namespace

void letsToRedexes(Tree& tree) {
    tree.walk(Tree::root, [&](NodeId slot) {
        Node let = tree[slot];
        if (!let.is(Kind::Let))
            return;
        for (NodeId id : let.children(0, 1)) {
            Node definition = tree[id], pattern = tree[definition[0]];
            if (let.value && pattern.is(Kind::Binder))
                tieKnot(tree, definition[2], pattern);
            Node redex = tree.set(slot, Kind::Apply, 2);
            tree[redex[1]] = tree[definition[2]];
            slot = setLambda(tree, redex[0], pattern);
        }
        tree[slot] = tree[let.last()];
    });
}

} // namespace lazuli::terms::printing
