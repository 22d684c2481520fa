// Types from different files are identified by name. Each file has a TypeName of its own, and once two are known to
// be one type, the first becomes a synonym for the second, so that unification need know nothing of files.
#pragma once

#include "support/diagnostic.h"
#include "types/type_store.h"

namespace lazuli::types {

// Whether `copy` is abstract, or has the constructors of `original` in order and with the same strictness. Both must
// take as many parameters. The types of fields are not compared.
bool mayStandFor(const TypeName& copy, const TypeName& original);

// For a `copy` that may stand for `original`: whether its fields are written the same, but for the names of variables.
bool fieldsSpeltAlike(const TypeName& copy, const TypeName& original);

// The alias keeps its constructors, if it has any.
void makeAlias(TypeName& alias, const TypeName& original, TypeStore& store);

// The declaration that a data type is a copy of, or else the type itself.
const TypeName& originalOf(const TypeName& data);

// Reports each synonym that contains itself. None may have been expanded yet, and after this every expansion ends.
void breakSynonymCycles(std::span<TypeName* const> synonyms, TypeStore& store, Diagnostics& diagnostics);

} // namespace lazuli::types
