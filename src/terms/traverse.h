#pragma once

#include "terms/term.h"

namespace lazuli::terms {

// Calls `visit(Term&)` once on each node that `root` leads to, before looking at that node's parts.
template <typename Visit>
void forEachNode(Term* root, const Terms& terms, const Visit& visit) {
    std::vector<bool> seen(terms.count());
    for (std::vector<Term*> pending{root}; !pending.empty();) {
        Term* term = pending.back();
        pending.pop_back();
        if (!term || seen[term->id])
            continue;
        seen[term->id] = true;
        visit(*term);
        pending.insert(pending.end(), term->parts().begin(), term->parts().end());
    }
}

} // namespace lazuli::terms
