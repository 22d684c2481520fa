#include "frontend/linking.h"

#include "support/graph.h"
#include "types/summary.h"

#include <algorithm>

namespace lazuli::frontend {

LinkedModules link(Modules& modules, types::Unresolved unresolved, Diagnostics& diagnostics) {
    Selection selection = modules.select();
    std::vector<types::Linkable> linkables;
    for (const Module* module : selection.modules)
        std::erase_if(linkables.emplace_back(types::linkableOf(module->file->path, module->checked())).imports,
                      [&](const types::Value* import) { return !selection.values.contains(import); });
    return {std::move(selection), types::link(linkables, unresolved, modules.environment(), diagnostics)};
}

void lowerInto(core::Lowering& lowering, const LinkedModules& linked) {
    const auto& [modules, values] = linked.selection;
    lowering.keepOnly(values);
    std::vector<std::vector<uint32_t>> uses(modules.size());
    for (const types::Link& each : linked.links) {
        lowering.resolve(*each.import, *each.definition);
        if (each.definer)
            uses[each.importer].push_back(*each.definer);
    }
    for (const std::vector<uint32_t>& component : stronglyConnectedComponents(uses)) {
        std::vector<const types::Analysis*> analyses;
        bool cyclic = component.size() > 1;
        for (uint32_t member : component) {
            analyses.push_back(&modules[member]->checked());
            cyclic |= std::ranges::count(uses[member], member) > 0;
        }
        if (cyclic)
            lowering.addCycle(analyses);
        else
            lowering.addModule(*analyses.front());
    }
    lowering.keepAll();
}

bool checkLinkage(const std::vector<std::pair<std::string, std::string>>& objects, Sources& sources,
                  Diagnostics& diagnostics) {
    types::Environment environment;
    Library library;
    library.load(Library::Extent::Whole, sources, environment, diagnostics);
    std::vector<types::Linkable> modules;
    modules.reserve(objects.size());
    for (const auto& [path, summary] : objects)
        modules.push_back(types::readSummary(path, summary, sources, environment));
    types::link(modules, types::Unresolved::IsAnError, environment, diagnostics);
    return !diagnostics.hasErrors();
}

} // namespace lazuli::frontend
