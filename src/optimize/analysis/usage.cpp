#include "optimize/analysis/usage.h"

#include "core/forms.h"

namespace lazuli::optimize {

using namespace core;

Usages::Usages(const Program& program) : usages_(program) {
    for (const Group& group : program.definitions)
        declare(group);
    forEachKept(program, [&](const Variable* kept) {
        usages_[kept].count += 2;
        usages_[kept].passed = true;
    });
    forEachRoot(program, [&](const Expr* root) { visit(*root, 0); });
}

void Usages::declare(const Group& group) {
    for (const Binding& binding : group.bindings)
        usages_[binding.variable].function = binding.value->as<Lambda>();
}

Usage& Usages::use(const Variable* variable, uint32_t depth) {
    Usage& usage = usages_[variable];
    ++usage.count;
    usage.repeated |= depth > usage.depth;
    return usage;
}

void Usages::pass(const std::vector<Expr*>& atoms, uint32_t depth) {
    for (const Expr* atom : atoms)
        if (const Variable* variable = variableOf(*atom))
            use(variable, depth).passed = true;
}

void Usages::visit(const Expr& expr, uint32_t depth) {
    const auto* join = expr.as<Join>();
    uint32_t inner = depth + (expr.is<Lambda>() || (join && join->recursive));
    forEachBinder(expr, [&](const Variable* variable) { usages_[variable] = {.depth = inner}; });
    switch (expr.kind) {
    case ExprKind::Name: use(expr.to<Name>().variable, depth); return;
    case ExprKind::Construct: return pass(expr.to<Construct>().fields, depth);
    case ExprKind::Primitive: return pass(expr.to<Primitive>().operands, depth);
    case ExprKind::Jump: use(expr.to<Jump>().label, depth); return pass(expr.to<Jump>().arguments, depth);
    case ExprKind::Join:
        usages_[join->label] = {.depth = depth};
        visit(*join->target, inner);
        return visit(*join->body, depth);
    case ExprKind::Apply: {
        const Apply& apply = expr.to<Apply>();
        pass(apply.arguments, depth);
        const Variable* callee = variableOf(*apply.function);
        if (!callee)
            return;
        Usage& usage = use(callee, depth);
        usage.applied = true;
        const Lambda* known = usage.function;
        usage.calls += known && known->parameters.size() <= apply.arguments.size();
        for (size_t i = 0; known && i < known->parameters.size() && i < apply.arguments.size(); ++i)
            if (const Variable* argument = variableOf(*apply.arguments[i]);
                argument && usages_[known->parameters[i]].applied)
                usages_[argument].applied = true;
        return;
    }
    case ExprKind::Let: declare(expr.to<Let>().group); break;
    default: break;
    }
    forEachChild(expr, [&](const Expr* child) { visit(*child, inner); });
    if (const auto* match = expr.as<Case>(); match && match->subject->is<Name>()) {
        Usage value = usages_[match->value];
        Usage& subject = usages_[variableOf(*match->subject)];
        subject.scrutinised |= !match->alternatives.empty() || value.scrutinised;
        subject.applied |= value.applied;
    }
}

} // namespace lazuli::optimize
