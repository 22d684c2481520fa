// Walks over Core that do not care which form they meet.
#pragma once

#include "core/ir.h"

namespace lazuli::core {

// Calls `visit(Expr*&)` on each subexpression, in source order.
template <typename Visit>
void forEachChild(Expr& expr, Visit&& visit) {
    auto each = [&](std::vector<Expr*>& children) {
        for (Expr*& child : children)
            visit(child);
    };
    auto optional = [&](Expr*& child) {
        if (child)
            visit(child);
    };
    auto clauses = [&](std::vector<Clause>& list) {
        for (Clause& clause : list) {
            optional(clause.guard);
            visit(clause.body);
        }
    };
    switch (expr.kind) {
    case ExprKind::Name:
    case ExprKind::Literal: return;
    case ExprKind::Construct: return each(expr.to<Construct>().fields);
    case ExprKind::Primitive: return each(expr.to<Primitive>().operands);
    case ExprKind::Jump: return each(expr.to<Jump>().arguments);
    case ExprKind::Equations: return clauses(expr.to<Equations>().clauses);
    case ExprKind::Lambda: visit(expr.to<Lambda>().body); return;
    case ExprKind::Apply: visit(expr.to<Apply>().function); return each(expr.to<Apply>().arguments);
    case ExprKind::Match: visit(expr.to<Match>().subject); return clauses(expr.to<Match>().clauses);
    case ExprKind::Let:
        for (Binding& binding : expr.to<Let>().group.bindings) {
            optional(binding.guard);
            visit(binding.value);
        }
        visit(expr.to<Let>().body);
        return;
    case ExprKind::If:
        visit(expr.to<If>().condition);
        visit(expr.to<If>().then);
        visit(expr.to<If>().otherwise);
        return;
    case ExprKind::Case:
        visit(expr.to<Case>().subject);
        for (Alternative& alternative : expr.to<Case>().alternatives)
            visit(alternative.body);
        return optional(expr.to<Case>().otherwise);
    case ExprKind::Join:
        visit(expr.to<Join>().target);
        visit(expr.to<Join>().body);
        return;
    }
}

template <typename Visit>
void forEachChild(const Expr& expr, Visit&& visit) {
    forEachChild(const_cast<Expr&>(expr), [&](const Expr* child) { visit(child); });
}

// Calls `visit(Variable*)` on each variable that a pattern or a binding defines.
template <typename Visit>
void forEachVariable(const Pattern& pattern, Visit&& visit) {
    if (pattern.variable)
        visit(pattern.variable);
    for (const Pattern* field : pattern.fields)
        forEachVariable(*field, visit);
}

template <typename Visit>
void forEachVariable(const Binding& binding, Visit&& visit) {
    if (binding.pattern)
        forEachVariable(*binding.pattern, visit);
    else
        visit(binding.variable);
}

// The same for the variables that one flat form binds. Labels are not among them.
template <typename Visit>
void forEachBinder(const Expr& expr, Visit&& visit) {
    auto each = [&](const std::vector<Variable*>& variables) {
        for (Variable* variable : variables)
            visit(variable);
    };
    if (const auto* lambda = expr.as<Lambda>()) {
        each(lambda->parameters);
    } else if (const auto* join = expr.as<Join>()) {
        each(join->parameters);
    } else if (const auto* let = expr.as<Let>()) {
        for (const Binding& binding : let->group.bindings)
            visit(binding.variable);
    } else if (const auto* match = expr.as<Case>()) {
        visit(match->value);
        for (const Alternative& alternative : match->alternatives)
            each(alternative.fields);
    }
}

// Calls `visit(Expr*&)` on the value of each definition, then on `main`.
template <typename SomeProgram, typename Visit>
void forEachRoot(SomeProgram& program, Visit&& visit) {
    for (auto& group : program.definitions)
        for (auto& binding : group.bindings)
            visit(binding.value);
    if (program.main)
        visit(program.main);
}

// Calls `visit(Variable*)` on each definition that must stay although no expression may use it.
template <typename Visit>
void forEachKept(const Program& program, Visit&& visit) {
    for (const auto* list : {&program.exports, &program.pinned})
        for (Variable* variable : *list)
            visit(variable);
}

// Calls `visit(Expr*&)` on the children of a flat form that are in tail position, and says whether it has any.
template <typename Visit>
bool forEachTail(Expr& expr, Visit&& visit) {
    if (auto* let = expr.as<Let>()) {
        visit(let->body);
    } else if (auto* match = expr.as<Case>()) {
        for (Alternative& alternative : match->alternatives)
            visit(alternative.body);
        if (match->otherwise)
            visit(match->otherwise);
    } else if (expr.is<Join>()) {
        forEachChild(expr, visit);
    } else {
        return false;
    }
    return true;
}

// Facts about variables, kept beside the tree. It grows as variables are made, so a reference into it lasts only
// until a newer variable is looked up.
template <typename T>
class PerVariable {
public:
    explicit PerVariable(const Program& program) : slots_(program.variableCount()) {}

    T& operator[](const Variable* variable) {
        if (variable->id >= slots_.size())
            slots_.resize(variable->id + 1 + slots_.size() / 2);
        return slots_[variable->id].value;
    }
    const T& operator[](const Variable* variable) const {
        static const T absent{};
        return variable->id < slots_.size() ? slots_[variable->id].value : absent;
    }

private:
    struct Slot {
        T value{};
    };
    std::vector<Slot> slots_;
};

} // namespace lazuli::core
