// Dependency analysis. A scope is visited before its bindings, and a binding only once something uses it, so dead
// code costs nothing and keeps nothing alive.
#include "core/passes/passes.h"
#include "core/uses.h"

#include <utility>

namespace lazuli::core {
namespace {

class GroupSplitter {
public:
    explicit GroupSplitter(Program& program) : program_(program), members_(program) {}

    // The definitions are taken as one group, so a pass may add one without finding its place.
    void run() {
        std::vector<Binding> all;
        for (const Group& group : program_.definitions)
            all.insert(all.end(), group.bindings.begin(), group.bindings.end());
        program_.definitions = split(all, [&] {
            forEachKept(program_, [&](const Variable* kept) { use(kept); });
            if (program_.main)
                visit(program_.main);
        });
    }

private:
    struct OpenGroup {
        Mentions uses;
        std::vector<bool> used;
        std::vector<uint32_t> pending;
        std::optional<uint32_t> current; // the binding being visited
    };
    struct Member {
        OpenGroup* group = nullptr;
        uint32_t index = 0;
    };

    void use(const Variable* variable) {
        auto [group, index] = members_[variable];
        if (!group)
            return;
        if (group->current)
            group->uses[*group->current].push_back(index);
        if (!group->used[index])
            group->pending.push_back(index);
        group->used[index] = true;
    }

    void visit(Expr*& expr) {
        if (const auto* name = expr->as<Name>())
            return use(name->variable);
        auto* let = expr->as<Let>();
        if (!let)
            return forEachChild(*expr, [&](Expr*& child) { visit(child); });
        std::vector<Group> groups = split(let->group.bindings, [&] { visit(let->body); });
        expr = let->body;
        if (groups.empty())
            return;
        for (size_t i = groups.size(); i-- > 1;)
            expr = program_.remake<Let>(*let, std::move(groups[i]), expr);
        let->group = std::move(groups.front());
        let->body = std::exchange(expr, let);
    }

    template <typename VisitScope>
    std::vector<Group> split(std::vector<Binding>& bindings, VisitScope visitScope) {
        OpenGroup open{Mentions(bindings.size()), std::vector<bool>(bindings.size())};
        for (uint32_t i = 0; i < bindings.size(); ++i)
            members_[bindings[i].variable] = {&open, i};
        visitScope();
        while (!open.pending.empty()) {
            open.current = open.pending.back();
            open.pending.pop_back();
            visit(bindings[*open.current].value);
        }

        std::vector<Group> groups;
        for (const auto& [members, cyclic] : componentsOf(open.uses)) {
            if (!open.used[members.front()])
                continue;
            Group& group = groups.emplace_back(cyclic);
            for (uint32_t index : members)
                group.bindings.push_back(bindings[index]);
        }
        return groups;
    }

    Program& program_;
    PerVariable<Member> members_;
};

} // namespace

void splitGroups(Program& program) {
    GroupSplitter(program).run();
}

void hoistMainLets(Program& program) {
    while (program.main && program.main->is<Let>()) {
        Let& let = program.main->to<Let>();
        for (Binding& binding : let.group.bindings)
            binding.variable->global = true;
        program.definitions.push_back(std::move(let.group));
        program.main = let.body;
    }
}

} // namespace lazuli::core
