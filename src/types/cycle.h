// Modules that include each other's interfaces, which must therefore be inferred together.
#pragma once

#include "types/environment.h"

namespace lazuli::types {

struct CycleMember {
    const lml::Unit* unit;       // a module, whose header holds nothing from its peers but their fixities
    std::vector<uint32_t> peers; // the members whose interfaces it includes
};

// The names that a module exports, without their types. This needs nothing from the modules that it includes.
Bindings exportedNames(const lml::Unit& unit, Environment& environment);

// The members' definitions are split into strongly connected components, as those of one `rec` are. The results refer
// to each other, and serve only to give the members' interfaces.
std::vector<Analysis> analyseTogether(std::span<const CycleMember> members, Environment& environment,
                                      Diagnostics& diagnostics);

} // namespace lazuli::types
