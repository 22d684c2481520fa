// Finds the definition of each imported name, and checks that it has the type that the importer relied on.
#pragma once

#include "types/environment.h"

namespace lazuli::types {

// What linking needs of one program or module. It shares no types with any other but the predefined ones.
struct Linkable {
    std::string path;
    std::vector<Value*> imports; // that are used
    std::vector<Value*> exports; // without the constructors
    std::vector<TypeName*> synonyms;
};

Linkable linkableOf(std::string path, const Analysis& analysis);

struct Link {
    const Value* import;
    const Value* definition;
    uint32_t importer;               // an index into the modules
    std::optional<uint32_t> definer; // none for the library
};

// What becomes of an import that no module defines.
enum class Unresolved : uint8_t {
    Stays,
    ComesFromLibrary, // or else is an error
    IsAnError,
};

// Types that turn out to be one are identified for good.
std::vector<Link> link(std::span<const Linkable> modules, Unresolved unresolved, Environment& environment,
                       Diagnostics& diagnostics);

} // namespace lazuli::types
