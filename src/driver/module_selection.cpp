// Which of the modules that were read go into the program. Many are included only for their types, or not used at all,
// and the names that those export must not clash with the program's.
#include "driver/modules.h"

#include <algorithm>
#include <set>

namespace lazuli::driver {
namespace {

class Selection {
public:
    explicit Selection(const std::deque<Module>& modules) : modules_(modules) {
        for (const Module& module : modules)
            if (module.analysis)
                for (const types::Value* value : module.analysis->exports.values)
                    if (!value->isConstructor())
                        exporters_[value->identifier.name].push_back(module.index);
    }

    // A name that no include accounts for is sought last, in case a module chosen for another reason has it.
    std::set<uint32_t> run() {
        for (const Module& module : modules_)
            if (module.named)
                choose(module.index);
        while (!unvisited_.empty() || !unaccounted_.empty()) {
            if (!unvisited_.empty())
                visit(modules_[pop(unvisited_)]);
            else
                seek(pop(unaccounted_));
        }
        return std::move(chosen_);
    }

private:
    template <typename T>
    static T pop(std::vector<T>& stack) {
        T top = stack.back();
        stack.pop_back();
        return top;
    }

    void choose(uint32_t module) {
        if (chosen_.insert(module).second)
            unvisited_.push_back(module);
    }

    void visit(const Module& module) {
        if (!module.analysis)
            return;
        for (const types::Value* import : module.analysis->imports) {
            if (!import->used)
                continue;
            unaccounted_.push_back(import->identifier.name);
            for (uint32_t exporter : exporters_[import->identifier.name])
                if (std::ranges::count(module.included, exporter) > 0)
                    choose(exporter);
        }
    }

    void seek(Symbol name) {
        const std::vector<uint32_t>& exporters = exporters_[name];
        if (std::ranges::none_of(exporters, [&](uint32_t exporter) { return chosen_.contains(exporter); }))
            for (uint32_t exporter : exporters)
                choose(exporter);
    }

    const std::deque<Module>& modules_;
    std::unordered_map<Symbol, std::vector<uint32_t>> exporters_;
    std::set<uint32_t> chosen_;
    std::vector<uint32_t> unvisited_;
    std::vector<Symbol> unaccounted_;
};

} // namespace

std::vector<const Module*> Modules::linked() const {
    if (options_.separate)
        return {&modules_.front()};
    std::vector<const Module*> linked;
    for (uint32_t index : Selection(modules_).run())
        linked.push_back(&modules_[index]);
    return linked;
}

} // namespace lazuli::driver
