// Terms as programs that can be read back in.
#pragma once

#include "core/strategy.h"
#include "syntax/notation.h"
#include "terms/outcome.h"

namespace lazuli::terms {

enum class Format : uint8_t { Text, DeBruijn, Blc, Size };

struct PrintOptions {
    Notation notation = Notation::Lml;
    Format format = Format::Text;
    core::Strategy strategy = core::Strategy::Need;
    bool shares = false; // a stop by need or by value binds its shared nodes; anything else is a tree with cycles
    bool brief = false;  // no top-level definitions, and repeated ones folded
    bool eta = false;
    size_t width = 0;    // 0 puts everything on one line
    size_t maxBytes = 0; // of memory for the tree and its text, or 0 for no limit
    const Term* marked = nullptr;
};

struct Printed {
    std::string text; // with no newline at its end
    // Where PrintOptions::marked stands in the text, if it does.
    size_t markBegin = 0;
    size_t markEnd = 0;
};

// `source` is the program that the term came from. Text under one of its binders (clauses, and a λ or Let that was
// not entered) must have only one parent. The terms are left as they are.
// It recurses over the source's patterns and types, but never over terms.
// Throws a Failure if the term has no form in the format asked for, or is too large.
Printed print(Term* root, Terms& terms, const core::Program& source, const PrintOptions& options);

} // namespace lazuli::terms
