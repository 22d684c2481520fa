#include "terms/print/passes.h"
#include "terms/print/scopes.h"

namespace lazuli::terms::printing {
namespace {

class Numberer final : public ScopeWalker {
public:
    explicit Numberer(Tree& tree) : tree_(tree), levels_(tree.names.size()) {}

private:
    void open(Node scope) override {
        outerDepths_.push_back(depth_);
        isHidden_ = scope.is(Node::Kind::Hidden);
    }
    void bind(NameId binder) override { levels_[binder] = isHidden_ ? 0 : ++depth_; }
    void use(NodeId id) override {
        Node& node = tree_[id];
        if (uint32_t level = levels_[node.value]; level != 0) {
            node.kind = Node::Kind::Index;
            node.value = depth_ - level + 1;
        }
    }
    void close() override {
        depth_ = outerDepths_.back();
        outerDepths_.pop_back();
    }

    Tree& tree_;
    std::vector<uint32_t> levels_; // by name; 0 if it keeps its spelling
    StableVector<uint32_t> outerDepths_;
    uint32_t depth_ = 0;
    bool isHidden_ = false;
};

} // namespace

void numberVariables(Tree& tree) {
    Numberer(tree).walk(tree, false);
}

} // namespace lazuli::terms::printing
