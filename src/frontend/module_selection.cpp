// What goes into the program: all of the files that were named, and whatever their definitions lead to. Includes lead
// much further, to modules whose names must not clash with the program's.
#include "frontend/modules.h"

#include <algorithm>
#include <set>

namespace lazuli::frontend {
namespace {

class Selector {
public:
    explicit Selector(std::span<const Module* const> candidates) {
        for (const Module* module : candidates) {
            for (const types::Value* value : module->checked().exports.values)
                if (!value->isConstructor())
                    exporters_[value->identifier.name].push_back({module, value});
            if (module->named)
                takeWhole(*module);
        }
    }

    // A name that no include accounts for is sought last, in case a module chosen for another reason has it.
    void run() {
        while (!unvisited_.empty() || !imported_.empty()) {
            std::vector<Item>& pending = unvisited_.empty() ? imported_ : unvisited_;
            Item item = pending.back();
            pending.pop_back();
            if (&pending == &imported_)
                seek(item.value->identifier.name);
            else
                visit(item);
        }
    }

    std::set<uint32_t> modules;
    std::unordered_set<const types::Value*> values;

private:
    struct Item {
        const Module* module;
        const types::Value* value;
    };

    void take(Item item) {
        modules.insert(item.module->index);
        if (values.insert(item.value).second)
            unvisited_.push_back(item);
    }

    void takeUses(const Module& module, const types::Definition* user) {
        if (auto uses = module.checked().uses.find(user); uses != module.checked().uses.end())
            for (const types::Value* value : uses->second)
                take({&module, value});
    }

    void takeWhole(const Module& module) {
        modules.insert(module.index);
        const types::Analysis& analysis = module.checked();
        if (!analysis.unit->declaration)
            return takeUses(module, nullptr);
        for (const types::Group* group : analysis.groups.at(analysis.unit->declaration))
            for (const types::Definition* definition : group->definitions)
                for (const types::Value* value : definition->values)
                    take({&module, value});
    }

    void visit(Item item) {
        if (const types::Definition* definition = item.value->definition) {
            for (const types::Value* sibling : definition->values)
                take({item.module, sibling});
            return takeUses(*item.module, definition);
        }
        imported_.push_back(item);
        for (Item exporter : exporters_[item.value->identifier.name])
            if (std::ranges::count(item.module->included, exporter.module->index) > 0)
                take(exporter);
    }

    void seek(Symbol name) {
        const std::vector<Item>& exporters = exporters_[name];
        auto chosen = [&](Item exporter) { return modules.contains(exporter.module->index); };
        bool anyChosen = std::ranges::any_of(exporters, chosen);
        for (Item exporter : exporters)
            if (!anyChosen || chosen(exporter))
                take(exporter);
    }

    std::unordered_map<Symbol, std::vector<Item>> exporters_;
    std::vector<Item> unvisited_;
    std::vector<Item> imported_;
};

} // namespace

Selection Modules::select() const {
    std::vector<const Module*> candidates(options_.separate ? 1 : modules_.size());
    for (size_t i = 0; i < candidates.size(); ++i)
        candidates[i] = &modules_[i];
    Selector selector(candidates);
    selector.run();
    Selection selection{.values = std::move(selector.values)};
    for (uint32_t index : selector.modules)
        selection.modules.push_back(candidates[index]);
    return selection;
}

} // namespace lazuli::frontend
