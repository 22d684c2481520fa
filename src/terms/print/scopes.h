// Which binders of a Tree are in scope where.
#pragma once

#include "terms/print/tree.h"

namespace lazuli::terms::printing {

class ScopeWalker {
public:
    // Each scope is opened, given its binders from left to right, walked and closed. Children come in no fixed order.
    void walk(const Tree& tree, bool everyLetIsRecursive);

protected:
    ~ScopeWalker() = default;

    virtual void open(Node scope) = 0;
    virtual void bind(NameId binder) = 0;
    // A Name, or an If, which uses its keyword.
    virtual void use(NodeId node) = 0;
    virtual void close() = 0;

private:
    void pattern(const Tree& tree, NodeId id);
};

} // namespace lazuli::terms::printing
