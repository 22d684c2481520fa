#include "optimize/analysis/strictness.h"

#include "core/forms.h"
#include "optimize/analysis/examined.h"

#include <algorithm>
#include <utility>

namespace lazuli::optimize {
namespace {

using namespace core;

// Forgetting a variable is always safe, and bounds the work.
constexpr size_t largestDemand = 48;
constexpr int mostIterations = 12;

// A set of local variables, in order of id.
struct Demand {
    bool everything = false;
    std::vector<uint32_t> variables;

    bool operator==(const Demand&) const = default;
    bool contains(const Variable* variable) const {
        return everything || std::ranges::binary_search(variables, variable->id);
    }
    void remove(const Variable* variable) { std::erase(variables, variable->id); }

    void add(const Demand& other) {
        std::vector<uint32_t> all;
        everything |= other.everything;
        if (!everything)
            std::ranges::set_union(variables, other.variables, std::back_inserter(all));
        all.resize(std::min(all.size(), largestDemand));
        variables = std::move(all);
    }
    void intersect(const Demand& other) {
        if (everything)
            *this = other;
        else if (!other.everything)
            std::erase_if(variables, [&](uint32_t id) { return !std::ranges::binary_search(other.variables, id); });
    }
};

class Analysis {
public:
    explicit Analysis(const Program& program)
        : result(program), signatures_(program), examined_(findExamined(program)) {
        forEachRoot(program, [&](const Expr* root) { findCatch(*root); });
        for (const Group& group : program.definitions)
            analyse(group);
        if (program.main)
            demandOf(*program.main);
    }

    PerVariable<Strictness> result;

private:
    // Of a function, a join point or a thunk: what entering it evaluates.
    struct Signature {
        bool known = false;
        std::vector<bool> parameters;
        Demand free;

        bool operator==(const Signature&) const = default;
    };

    void findCatch(const Expr& expr) {
        catches_ |= expr.is<Primitive>() && expr.to<Primitive>().op == Op::Catch;
        forEachChild(expr, [&](const Expr* child) { findCatch(*child); });
    }

    Demand evaluating(const Expr& atom) {
        const Variable* variable = variableOf(atom);
        if (!variable || variable->evaluated || variable->global)
            return {};
        Demand demand{false, {variable->id}};
        demand.add(signatures_[variable].free);
        return demand;
    }

    Demand entering(const Variable* callee, const std::vector<Expr*>& arguments) {
        const Signature& signature = signatures_[callee];
        if (arguments.size() < signature.parameters.size())
            return {};
        Demand demand = signature.free;
        for (size_t i = 0; i < signature.parameters.size(); ++i)
            if (signature.parameters[i])
                demand.add(evaluating(*arguments[i]));
        return demand;
    }

    // Says whether the signature changed.
    bool update(const Variable* variable, const std::vector<Variable*>& parameters, const Expr& body) {
        Signature signature{true, {}, demandOf(body)};
        for (const Variable* parameter : parameters) {
            signature.parameters.push_back(signature.free.contains(parameter));
            result[parameter].needed = signature.parameters.back() && examined_[parameter];
            signature.free.remove(parameter);
        }
        result[variable].diverges = signature.free.everything;
        return std::exchange(signatures_[variable], signature) != signature;
    }

    struct Recursion {
        const Variable* variable;
        const std::vector<Variable*>* parameters;
        const Expr* body;
    };

    // From the assumption that nothing returns. A nested group starts from where it last ended, since signatures only
    // weaken; starting afresh would take time exponential in the nesting.
    void solve(const std::vector<Recursion>& members) {
        for (const Recursion& member : members)
            if (!signatures_[member.variable].known)
                signatures_[member.variable] = {true, std::vector(member.parameters->size(), true), {true}};
        for (int iteration = 0; iteration < mostIterations; ++iteration) {
            bool changed = false;
            for (size_t i = 0; i < members.size(); ++i) {
                const Recursion& member = members[iteration % 2 ? members.size() - 1 - i : i];
                changed |= update(member.variable, *member.parameters, *member.body);
            }
            if (!changed)
                return;
        }
        for (const Recursion& member : members)
            signatures_[member.variable] = {true, std::vector(member.parameters->size(), false), {}};
        for (const Recursion& member : members)
            update(member.variable, *member.parameters, *member.body);
    }

    void analyse(const Group& group) {
        std::vector<Recursion> functions;
        for (const Binding& binding : group.bindings)
            if (const auto* lambda = binding.value->as<Lambda>())
                functions.push_back({binding.variable, &lambda->parameters, lambda->body});
        if (group.recursive)
            solve(functions);
        else if (!functions.empty())
            update(functions[0].variable, *functions[0].parameters, *functions[0].body);
        for (const Binding& binding : group.bindings) {
            if (isValue(*binding.value))
                continue;
            Demand demand = demandOf(*binding.value);
            if (!group.recursive)
                signatures_[binding.variable].free = std::move(demand);
        }
    }

    Demand demandOf(const Expr& expr) {
        Demand demand;
        if (const auto* let = expr.as<Let>()) {
            analyse(let->group);
            demand = demandOf(*let->body);
            // Evaluating a thunk early, on the way to a failure, would only change which failure is met.
            const Variable* first = let->group.bindings.front().variable;
            result[first].needed =
                !let->group.recursive && !demand.everything && demand.contains(first) && examined_[first];
        } else if (const auto* match = expr.as<Case>()) {
            demand.everything = true;
            forEachTail(const_cast<Expr&>(expr), [&](const Expr* tail) { demand.intersect(demandOf(*tail)); });
            demand.add(demandOf(*match->subject));
            // What comes after a trace must not be moved before it.
            if (const auto* effect = match->subject->as<Primitive>(); effect && effect->op == Op::Trace)
                demand = {};
        } else if (const auto* join = expr.as<Join>()) {
            if (join->recursive)
                solve({{join->label, &join->parameters, join->target}});
            else
                update(join->label, join->parameters, *join->target);
            demand = demandOf(*join->body);
        } else if (const auto* jump = expr.as<Jump>()) {
            demand = entering(jump->label, jump->arguments);
        } else if (const auto* apply = expr.as<Apply>()) {
            const Variable* callee = variableOf(*apply->function);
            demand =
                callee && signatures_[callee].known ? entering(callee, apply->arguments) : evaluating(*apply->function);
        } else if (const auto* primitive = expr.as<Primitive>()) {
            demand.everything = !catches_ && (primitive->op == Op::Fail || primitive->op == Op::NoMatch);
        } else {
            demand = evaluating(expr);
        }
        forEachBinder(expr, [&](const Variable* variable) { demand.remove(variable); });
        return demand;
    }

    PerVariable<Signature> signatures_;
    const PerVariable<bool> examined_;
    bool catches_ = false;
};

} // namespace

PerVariable<Strictness> analyseStrictness(const Program& program) {
    return std::move(Analysis(program).result);
}

} // namespace lazuli::optimize
