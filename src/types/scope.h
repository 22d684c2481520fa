#pragma once

#include "support/symbol.h"

#include <unordered_map>
#include <utility>
#include <vector>

namespace lazuli::types {

// One name space: a table of what each name means now, and a log by which inner bindings are undone.
template <typename Entity>
class Scope {
public:
    Entity* find(Symbol name) const {
        auto found = table_.find(name);
        return found == table_.end() ? nullptr : found->second;
    }

    void bind(Entity* entity) {
        Entity*& slot = table_[entity->identifier.name];
        log_.emplace_back(&slot, std::exchange(slot, entity));
    }

    size_t mark() const { return log_.size(); }
    void restore(size_t mark) {
        for (; log_.size() > mark; log_.pop_back())
            *log_.back().first = log_.back().second;
    }

    template <typename Visit>
    void forEach(Visit visit) const {
        for (const auto& [name, entity] : table_)
            if (entity)
                visit(*entity);
    }

private:
    std::unordered_map<Symbol, Entity*> table_;
    std::vector<std::pair<Entity**, Entity*>> log_;
};

} // namespace lazuli::types
