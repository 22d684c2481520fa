// Decides which nodes of a graph are bound by a `let`, and where. What is left when they are cut off is a tree, or
// without PrintOptions::shares can be expanded to one.
#pragma once

#include "support/stable_vector.h"
#include "terms/print/view.h"

namespace lazuli::terms::printing {

struct Sharing {
    static constexpr uint32_t none = UINT32_MAX;

    struct Definition {
        Term* value;
        const core::Variable* model;  // to be named after, if there is one
        const core::Pattern* pattern; // if it is a matcher: has the variables that it defines, in order
        uint32_t place;
        uint32_t position; // in its place
    };

    // What a node has to do with definitions.
    struct Role {
        uint32_t definition = none;
        uint32_t placeInside = none;  // definitions that go round the node, inside any `let` that binds it
        uint32_t placeOutside = none; // those that go round the one reference by which it is entered
    };

    std::vector<Definition> definitions;
    std::vector<std::vector<uint32_t>> places; // the definitions that go together, in the order to prefer
    uint32_t outermost = none;
    std::vector<Role> roles;       // by Term::id; empty if there are no definitions
    StableVector<Term*> postorder; // every node but atoms and Parts, after those of its parts that are not bound

    Role roleOf(const Term& term) const { return roles.empty() ? Role{} : roles[term.id]; }
};

// `root` is resolved, and no node has an id of `count` or more.
Sharing findSharing(Term* root, uint32_t count, View& view);

} // namespace lazuli::terms::printing
