// The stages of printing that lie between finding what is shared and writing text.
#pragma once

#include "terms/print/sharing.h"
#include "terms/print/tree.h"

namespace lazuli::terms::printing {

// The size of the tree that `buildTree` would give, but for counting a definition once however often it is copied.
Size measure(Term* root, uint32_t count, const Sharing& sharing, View& view);

// Its binders are spelt as in the source, so they may capture.
Tree buildTree(Term* root, const Sharing& sharing, View& view);

// \x.f x becomes f, wherever f does not mention x. Gives the number of reductions.
size_t etaReduce(Tree& tree);

// Leaves one definition in each recursive Let.
void nestRecursion(Tree& tree);

// Leaves no Let, for the pure λ-calculus. Takes a tree without mutual recursion.
void letsToRedexes(Tree& tree);

// Makes an Index of each use of a binder that is not Hidden.
void numberVariables(Tree& tree);

struct NamingRules {
    bool everyLetIsRecursive = false;
    // Whether no binder at all may have this spelling.
    std::function<bool(std::string_view)> isReserved;
};

// Gives a suffix to each binder that would capture, and spells the wildcards.
void chooseNames(Tree& tree, const NamingRules& rules);

// What a suffix is put after: `x` for `x` and `x12`, and `op` for `+`.
std::string stemOf(Symbol spelling);

} // namespace lazuli::terms::printing
