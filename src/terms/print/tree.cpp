#include "terms/print/tree.h"

#include "support/failure.h"
#include "support/graph.h"

#include <algorithm>

namespace lazuli::terms::printing {
namespace {

[[noreturn]] void failTooLarge() {
    throw Failure("the program is too large to print", Remedy::SizeOnly);
}

} // namespace

Node Tree::set(NodeId slot, Node::Kind kind, size_t size, uint32_t value) {
    if (size > Node::maxSize)
        failTooLarge();
    NodeId first = addNodes(size);
    return nodes_[slot] = {kind, nodes_[slot].marked, uint32_t(size), first, value};
}

NodeId Tree::addNodes(size_t count) {
    NodeId first = nodes_.size();
    for (size_t i = 0; i < count; ++i)
        nodes_.push_back({});
    if (count > 0)
        checkSize();
    return first;
}

NameId Tree::addName(const Name& name) {
    names.push_back(name);
    return names.size() - 1;
}

NodeId Tree::setLet(NodeId slot, const std::vector<Node>& definitions, bool recursive) {
    if (definitions.empty())
        return slot;
    Node let = set(slot, Node::Kind::Let, definitions.size() + 1, recursive);
    for (size_t i = 0; i < definitions.size(); ++i)
        nodes_[let[i]] = definitions[i];
    return let.last();
}

NodeId Tree::setLets(NodeId slot, const std::vector<Node>& definitions,
                     const std::vector<std::vector<uint32_t>>& needs) {
    for (const std::vector<uint32_t>& component : stronglyConnectedComponents(needs)) {
        std::vector<Node> group;
        for (uint32_t member : component)
            if (!definitions[member].is(Node::Kind::None))
                group.push_back(definitions[member]);
        uint32_t first = component.front();
        slot = setLet(slot, group, component.size() > 1 || std::ranges::count(needs[first], first) > 0);
    }
    return slot;
}

void Tree::checkSize(size_t textBytes) const {
    size_t bytes = nodes_.size() * sizeof(Node) + names.size() * sizeof(Name) +
                   constants.size() * sizeof(core::Constant) + textBytes;
    if (nodes_.size() > INT32_MAX || (maxBytes_ != 0 && bytes > maxBytes_))
        failTooLarge();
}

} // namespace lazuli::terms::printing
