#include "terms/print/scopes.h"

namespace lazuli::terms::printing {

using Kind = Node::Kind;

void ScopeWalker::walk(const Tree& tree, bool everyLetIsRecursive) {
    enum class Action : uint8_t { Visit, Open, Close };
    StableVector<std::pair<Action, NodeId>> tasks(1, {Action::Visit, Tree::root});
    auto visit = [&](NodeId id) { tasks.push_back({Action::Visit, id}); };

    while (!tasks.empty()) {
        auto [action, id] = tasks.back();
        tasks.pop_back();
        Node node = tree[id];
        bool valuesAreInside = node.value || everyLetIsRecursive;
        if (action == Action::Close) {
            close();
        } else if (action == Action::Open) {
            open(node);
            tasks.push_back({Action::Close, id});
            visit(node.last());
            for (NodeId child : node.children(0, 1)) {
                if (node.is(Kind::Let)) {
                    pattern(tree, tree[child][0]);
                    visit(tree[child][1]);
                    if (valuesAreInside)
                        visit(tree[child][2]);
                } else if (node.is(Kind::Clause) && child + 1 == node.last()) {
                    visit(child);
                } else {
                    pattern(tree, child);
                }
            }
        } else if (node.is(Kind::Lambda) || node.is(Kind::Clause) || node.is(Kind::Hidden) || node.is(Kind::Let)) {
            tasks.push_back({Action::Open, id});
            if (node.is(Kind::Let) && !valuesAreInside)
                for (NodeId definition : node.children(0, 1))
                    visit(tree[definition][2]);
        } else {
            if (node.is(Kind::Name) || node.is(Kind::If))
                use(id);
            for (NodeId child : std::views::reverse(node.children()))
                visit(child);
        }
    }
}

void ScopeWalker::pattern(const Tree& tree, NodeId id) {
    Node node = tree[id];
    if (node.is(Kind::Binder))
        bind(node.value);
    else if (node.is(Kind::Name))
        use(id);
    for (NodeId child : node.children())
        pattern(tree, child);
}

} // namespace lazuli::terms::printing
