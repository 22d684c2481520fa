#include "terms/print/passes.h"

namespace lazuli::terms::printing {

using Kind = Node::Kind;

size_t etaReduce(Tree& tree) {
    std::vector<NodeId> lambdas;
    tree.walk(Tree::root, [&](NodeId id) {
        if (tree[id].is(Kind::Lambda) && tree[tree[id][0]].is(Kind::Binder))
            lambdas.push_back(id);
    });

    // Inner ones first, since they may uncover outer ones.
    size_t reductions = 0;
    for (NodeId id : std::views::reverse(lambdas)) {
        NameId parameter = tree[tree[id][0]].value;
        Node body = tree[tree[id][1]];
        if (!(body.is(Kind::Apply) || body.is(Kind::Name)) || body.size == 0 || tree.names[parameter].uses != 1)
            continue;
        if (Node argument = tree[body.last()]; !argument.is(Kind::Name) || argument.value != parameter)
            continue;
        Node function = body;
        if (body.is(Kind::Apply))
            function = tree[body[0]];
        else
            --function.size;
        function.marked |= body.marked || tree[id].marked;
        tree[id] = function;
        ++reductions;
    }
    return reductions;
}

} // namespace lazuli::terms::printing
