// What becomes of a `let`: it is dropped, moved to its one use, replaced by an atom, or kept and remembered.
#include "optimize/analysis/cost.h"
#include "optimize/simplify/simplifier.h"

#include <algorithm>
#include <numeric>
#include <ranges>
#include <unordered_map>
#include <utility>

namespace lazuli::optimize {

using namespace core;

namespace {

constexpr size_t largestMeasured = 1000;
constexpr size_t longestFloat = 8;   // so many allocations may be made early, to expose a value
constexpr size_t longestCopied = 12; // a longer string is unpacked once

bool isCopiable(const Expr& value) {
    const auto* string = constantOf<String>(value);
    return isAtom(value) && !(string && string->bytes.text().size() > longestCopied);
}

// Where a one-way form goes on, if going that way early is safe and quick.
Expr** cheapContinuation(Expr& expr, bool onlyLets) {
    if (auto* let = expr.as<Let>())
        return &let->body;
    auto* match = expr.as<Case>();
    if (onlyLets || !match || !isAtom(*match->subject) || !isEvaluatedAtom(*match->subject) ||
        match->alternatives.size() != 1 || match->otherwise || !match->alternatives[0].constructor ||
        match->alternatives[0].constructor->type->constructors.size() != 1)
        return nullptr;
    return &match->alternatives[0].body;
}

// Orders a recursive group so that a function can be inlined once those before it are done. What would close a cycle
// is a *loop breaker*, and is never inlined. Wrappers come first and never are: their workers stand in for them.
class LoopBreakers {
public:
    explicit LoopBreakers(const std::vector<Binding>& bindings)
        : breaks(bindings.size()), bindings_(bindings), uses_(bindings.size()), state_(bindings.size()) {
        for (size_t i = 0; i < bindings.size(); ++i)
            indexOf_[bindings[i].variable] = i;
        std::vector<size_t> sizes;
        for (size_t i = 0; i < bindings.size(); ++i) {
            collect(*bindings[i].value, uses_[i]);
            sizes.push_back(sizeOf(*bindings[i].value, largestMeasured));
            if (isWrapper(i))
                order.push_back(i);
        }
        std::vector<size_t> largestFirst(bindings.size());
        std::iota(largestFirst.begin(), largestFirst.end(), 0);
        std::ranges::sort(largestFirst, {}, [&](size_t i) { return std::pair(SIZE_MAX - sizes[i], i); });
        for (size_t i : largestFirst)
            visit(i);
    }

    std::vector<size_t> order;
    std::vector<bool> breaks;

private:
    enum State : uint8_t { New, Open, Done };

    bool isWrapper(size_t index) const {
        return bindings_[index].value->is<Lambda>() && bindings_[index].value->to<Lambda>().wrapper;
    }

    void collect(const Expr& expr, std::vector<size_t>& uses) {
        if (auto found = indexOf_.find(variableOf(expr)); found != indexOf_.end())
            uses.push_back(found->second);
        forEachChild(expr, [&](const Expr* child) { collect(*child, uses); });
    }

    void visit(size_t index) {
        if (state_[index] == Open)
            breaks[index] = true;
        if (state_[index] != New)
            return;
        state_[index] = isWrapper(index) ? New : Open;
        for (size_t used : uses_[index])
            visit(used);
        if (!isWrapper(index)) {
            state_[index] = Done;
            order.push_back(index);
        }
    }

    const std::vector<Binding>& bindings_;
    std::unordered_map<const Variable*, size_t> indexOf_;
    std::vector<std::vector<size_t>> uses_;
    std::vector<State> state_;
};

} // namespace

Expr* Simplifier::wrap(const Prefix& prefix, Expr* body) {
    for (auto outer : std::views::reverse(prefix)) {
        Expr*& hole = outer->is<Join>() ? outer->to<Join>().body : *cheapContinuation(*outer, false);
        hole = std::exchange(body, outer);
    }
    return body;
}

// A selector stays where it is: moved later, it would keep the whole of its subject alive.
bool Simplifier::goesToItsUse(const Binding& binding) {
    const Usage& usage = usages_[binding.variable];
    if (usage.count != 1 || usage.passed)
        return false;
    if (const auto* lambda = binding.value->as<Lambda>())
        return !binding.variable->global && (usage.calls == 1 || (!usage.repeated && lambda->results == 1));
    return !usage.repeated && !selectedField(*binding.value);
}

void Simplifier::bind(Let& let, Prefix& prefix) {
    if (let.group.recursive)
        return bindRecursive(let, prefix);
    Binding& binding = let.group.bindings.front();
    Variable* variable = binding.variable;
    if (usages_[variable].count == 0 || goesToItsUse(binding)) {
        facts_[variable].suspended = binding.value;
        changed_ = true;
        return;
    }
    binding.value = exposeValue(simplifyValue(binding.value), variable->global, prefix);
    if (isCopiable(*binding.value)) {
        facts_[variable].atom = binding.value;
        if (!facts_[variable].kept) {
            changed_ = true;
            return;
        }
    }
    record(binding, true);
    prefix.push_back(&let);
}

void Simplifier::bindRecursive(Let& let, Prefix& prefix) {
    std::vector<Binding>& bindings = let.group.bindings;
    for (Binding& binding : bindings) {
        if (auto* construct = binding.value->as<Construct>())
            substitute(construct->fields);
        record(binding, false);
    }
    Prefix floated;
    LoopBreakers breakers(bindings);
    for (size_t index : breakers.order) {
        Binding& binding = bindings[index];
        if (binding.value->is<Construct>())
            continue;
        binding.value = exposeValue(simplifyValue(binding.value), true, floated);
        // Earlier uses cannot be replaced, so a value that was floated out takes this name instead of its own.
        if (Let* last = floated.empty() ? nullptr : &floated.back()->to<Let>();
            last && !last->group.recursive && last->group.bindings[0].variable == variableOf(*binding.value) &&
            isValue(*last->group.bindings[0].value)) {
            binding.value = last->group.bindings[0].value;
            floated.pop_back();
        }
        record(binding, !breakers.breaks[index]);
    }
    for (Expr* inner : floated)
        bindings.insert(bindings.end(), inner->to<Let>().group.bindings.begin(), inner->to<Let>().group.bindings.end());
    prefix.push_back(&let);
}

Expr* Simplifier::simplifyValue(Expr* value) {
    auto* lambda = value->as<Lambda>();
    bool outer = std::exchange(inWrapper_, lambda ? lambda->wrapper : inWrapper_);
    ++closureDepth_;
    Expr*& code = lambda ? lambda->body : value;
    code = simplify(code, nullptr);
    --closureDepth_;
    inWrapper_ = outer;
    return value;
}

// `let x = (let y = e in C y)` becomes `let y = e in let x = C y`: x needs no thunk, and its shape is known.
Expr* Simplifier::exposeValue(Expr* output, bool onlyLets, Prefix& prefix) {
    Prefix peeled;
    Expr* inner = output;
    while (Expr** next = cheapContinuation(*inner, onlyLets))
        peeled.push_back(std::exchange(inner, *next));
    if (peeled.empty() || !(isValue(*inner) || isAtom(*inner)) || (peeled.size() > longestFloat && !onlyLets))
        return output;
    prefix.insert(prefix.end(), peeled.begin(), peeled.end());
    changed_ = true;
    return inner;
}

void Simplifier::record(const Binding& binding, bool inlinable) {
    binding.variable->evaluated = isValue(*binding.value);
    Facts& facts = facts_[binding.variable];
    if (const auto* construct = binding.value->as<Construct>()) {
        facts.shape = &shapes_.emplace_back(Shape{construct->constructor, construct->fields});
    } else if (const auto* lambda = binding.value->as<Lambda>()) {
        facts.function = lambda;
        facts.inlinable = inlinable && !facts.pinned;
        facts.size = inlinable ? sizeOf(*lambda, largestMeasured) : 0;
    }
}

} // namespace lazuli::optimize
