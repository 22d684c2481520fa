// Printing has these stages:
//
//     sharing   which nodes are bound by a `let`, and where
//     build     the graph as a tree of syntax
//     eta, nest, redexes   rewrite that tree, if the options or the notation ask for it
//     names or indices     say how its variables are written
//     write_*   a notation's text, which `Layout` breaks into lines
#include "terms/print/notations.h"
#include "terms/print/passes.h"

namespace lazuli::terms {

using namespace printing;

Printed print(Term* root, Terms& terms, const core::Program& source, const PrintOptions& given) {
    PrintOptions options = given;

    bool inBits = options.format == Format::Blc || (options.format == Format::Text && isBinary(options.notation));
    options.brief &= !inBits;

    View view(source, options);
    root = view.resolve(root);
    Sharing sharing = findSharing(root, terms.count(), view);
    if (options.format == Format::Size) {
        Size size = measure(root, terms.count(), sharing, view);
        if (options.eta) {
            Tree tree = buildTree(root, sharing, view);
            size -= std::min<Size>(size - 1, 3 * etaReduce(tree)); // a binder, an argument and a variable
        }
        return {std::to_string(size)};
    }

    sharing.postorder = {};
    Tree tree = buildTree(root, sharing, view);
    sharing = {};
    if (options.eta)
        etaReduce(tree);
    if (inBits)
        return writeBinary(tree, options.format == Format::Text && options.notation == Notation::Blc8);
    return view.isLmlText() ? writeLml(tree, source.typing, options) : writeLambda(tree, options);
}

} // namespace lazuli::terms
