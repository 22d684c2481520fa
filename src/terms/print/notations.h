// From a Tree to text. Each of these finishes the tree in the way that its notation needs.
#pragma once

#include "terms/print.h"
#include "terms/print/tree.h"

namespace lazuli::terms::printing {

Printed writeLml(Tree& tree, const core::Typing& typing, const PrintOptions& options);

// `lam`, `red` or `ait`, or any notation with de Bruijn indices.
Printed writeLambda(Tree& tree, const PrintOptions& options);

// As digits, or packed into bytes. Throws a Failure unless the tree is a closed term of the pure λ-calculus.
Printed writeBinary(Tree& tree, bool packed);

} // namespace lazuli::terms::printing
