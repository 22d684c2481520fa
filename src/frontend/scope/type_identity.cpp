#include "frontend/scope/type_identity.h"

#include "types/identity.h"

#include <algorithm>

namespace lazuli::frontend {
namespace {

using types::TypeName;

void identify(TypeName& copy, const Module& module, types::TypeStore& store) {
    for (const TypeName* original : module.checked().declaredTypes)
        if (copy.identifier.name == original->identifier.name && mayStandFor(copy, *original) &&
            fieldsSpeltAlike(copy, *original))
            makeAlias(copy, *original, store);
}

// All that a module includes, directly or not, the nearest first.
std::vector<uint32_t> reachOf(const Module& module, const std::deque<Module>& modules) {
    std::vector<uint32_t> reached{module.index};
    std::vector<bool> seen(modules.size());
    seen[module.index] = true;
    for (size_t next = 0; next < reached.size(); ++next)
        for (uint32_t included : modules[reached[next]].included)
            if (!seen[included])
                seen[reached.emplace_back(included)] = true;
    return {reached.begin() + 1, reached.end()};
}

} // namespace

void identifyImportedTypes(const std::deque<Module>& modules, types::TypeStore& store) {
    for (const Module& module : modules)
        for (uint32_t supplier : reachOf(module, modules))
            for (TypeName* copy : module.checked().imported.types)
                identify(*copy, modules[supplier], store);
}

void identifySharedTypes(const std::deque<Module>& modules, const std::deque<Module>& earlier, const FileSystem& files,
                         types::TypeStore& store) {
    std::vector<std::pair<const Module*, const Module*>> twins;
    for (const Module& module : modules)
        for (const Module& other : earlier)
            if (files.isSame(module.file->path, other.file->path))
                twins.emplace_back(&module, &other);
    // If one has changed meanwhile, so may the types in the fields of any other.
    if (std::ranges::any_of(twins, [](const auto& twin) { return twin.first->file->text != twin.second->file->text; }))
        return;
    for (auto [module, other] : twins)
        for (TypeName* type : module->checked().declaredTypes)
            identify(*type, *other, store);
}

} // namespace lazuli::frontend
