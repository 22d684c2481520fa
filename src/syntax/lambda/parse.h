// Each of these stops at the first error, and then gives null.
#pragma once

#include "support/diagnostic.h"
#include "syntax/lambda/ast.h"

#include <memory>

namespace lazuli::lambda {

std::unique_ptr<Unit> parse(const SourceFile& file, Notation notation, Diagnostics& diagnostics);

// What is typed into the interactive loop, after the `defined` names. A `let` that is all of it may lack its body.
std::unique_ptr<Unit> parseEntry(const SourceFile& file, Notation notation, std::span<const Symbol> defined,
                                 Diagnostics& diagnostics);

} // namespace lazuli::lambda
