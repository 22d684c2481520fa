// Each module has its own copy of the types that it imports, and linking identifies only those that its code passes
// from one module to another. At the prompt any value may meet any function, so the rest are identified too.
#pragma once

#include "frontend/modules.h"

namespace lazuli::frontend {

// The modules of one loaded file, which have been linked.
void identifyImportedTypes(const std::deque<Module>& modules, types::TypeStore& store);

// Two loaded files may include one module, and each has then checked it for itself.
void identifySharedTypes(const std::deque<Module>& modules, const std::deque<Module>& earlier, const FileSystem& files,
                         types::TypeStore& store);

} // namespace lazuli::frontend
