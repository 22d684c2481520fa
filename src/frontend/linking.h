// Joins the modules of a program, and lowers them in the order in which they use each other.
#pragma once

#include "frontend/modules.h"
#include "types/linkage.h"

namespace lazuli::frontend {

struct LinkedModules {
    Selection selection;
    std::vector<types::Link> links;
};

// All the modules must have been checked. If errors are reported, the result is of no use.
LinkedModules link(Modules& modules, types::Unresolved unresolved, Diagnostics& diagnostics);

// Comes after the library.
void lowerInto(core::Lowering& lowering, const LinkedModules& linked);

// Checks that separately compiled modules fit together, given each object's path and summary. False if errors were
// reported.
bool checkLinkage(const std::vector<std::pair<std::string, std::string>>& objects, Sources& sources,
                  Diagnostics& diagnostics);

} // namespace lazuli::frontend
