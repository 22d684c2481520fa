// From Core to the paper's language. An untyped term is in that language already, and keeps its shape. Lazy ML has its
// matches compiled first, and a join point becomes a `letrec` equation.
#include "machines/cam/translate.h"

#include "core/forms.h"
#include "core/passes/passes.h"
#include "core/uses.h"

#include <ranges>

namespace lazuli::machines::cam {
namespace {

class Translator {
public:
    Translator(core::Program& program, bool typed, Arena& arena)
        : program_(program), typed_(typed), arena_(arena), uses_(program), kinds_(program) {}

    Expr& run() {
        for (const core::Variable* variable : program_.imports)
            kinds_[variable] = Kind::Free;
        Expr* whole = nullptr;
        Expr** hole = &whole;
        for (const core::Group& group : program_.definitions)
            hole = define(group, hole);
        *hole = expression(*program_.main);
        return *whole;
    }

private:
    enum class Kind : uint8_t { Plain, Frozen, Free };

    template <typename T, typename... Fields>
    T* make(Span span, Fields&&... fields) {
        return arena_.make<T>(ExprOf<T::Kind>{Expr{{}, T::Kind, span}}, std::forward<Fields>(fields)...);
    }

    Pattern* patternOf(core::Variable* variable) { return program_.pattern({{}, variable}); }

    Expr* expression(const core::Expr& expr) {
        using core::ExprKind;
        switch (expr.kind) {
        case ExprKind::Name: return kinds_[core::variableOf(expr)] == Kind::Frozen ? forced(expr) : operand(expr);
        case ExprKind::Literal: return make<Constant>(expr.span, expr.to<core::Literal>().value);
        case ExprKind::Construct: return construct(expr.to<core::Construct>());
        case ExprKind::Primitive: return primitive(expr.to<core::Primitive>());
        case ExprKind::Apply: return application(expr.to<core::Apply>());
        case ExprKind::Lambda: return abstraction(expr.to<core::Lambda>());
        case ExprKind::Let: return let(expr.to<core::Let>());
        case ExprKind::Equations: {
            const core::Clause& only = expr.to<core::Equations>().clauses.front();
            return make<Lambda>(expr.span, only.patterns.front(), expression(*only.body));
        }
        case ExprKind::If: {
            const auto& choice = expr.to<core::If>();
            return make<If>(choice.condition->span, operand(*choice.condition), expression(*choice.then),
                            expression(*choice.otherwise));
        }
        case ExprKind::Match: return match(expr.to<core::Match>());
        case ExprKind::Case: return flatCase(expr.to<core::Case>());
        case ExprKind::Jump: return make<Variable>(expr.span, expr.to<core::Jump>().label);
        case ExprKind::Join: break;
        }
        const auto& join = expr.to<core::Join>();
        return make<Letrec>(expr.span, std::vector{Equation{patternOf(join.label), expression(*join.target)}},
                            std::vector<Equation>{}, expression(*join.body));
    }

    // A variable that is passed on stays frozen, if it is. An instruction that examines it unfreezes it.
    Expr* operand(const core::Expr& expr) {
        const core::Variable* variable = core::variableOf(expr);
        if (!variable)
            return expression(expr);
        if (kinds_[variable] == Kind::Free)
            return make<Constant>(expr.span, variable);
        return make<Variable>(expr.span, variable);
    }

    Expr* forced(const core::Expr& expr) {
        return expr.is<core::Name>() ? make<Force>(expr.span, operand(expr)) : expression(expr);
    }

    Expr* construct(const core::Construct& source) {
        if (source.fields.empty() && source.constructor != &core::tupleConstructor(0))
            return make<Constant>(source.span, source.constructor);
        auto* made = make<Construct>(source.span, source.constructor);
        for (const core::Expr* field : source.fields)
            made->fields.push_back(operand(*field));
        return made;
    }

    Expr* primitive(const core::Primitive& source) {
        auto* made = make<Primitive>(source.span, source.reversed ? converse({source.op}) : Operator{source.op});
        for (size_t i = 0; i < source.operands.size(); ++i) {
            const core::Expr& given = *source.operands[i];
            bool waits = core::info(source.op).operands[i] == 'l' && !isAtHand(given);
            made->operands.push_back(waits ? make<Delay>(given.span, expression(given)) : operand(given));
        }
        return made;
    }

    // To mention a definition may be to compute it.
    static bool isAtHand(const core::Expr& expr) {
        return !core::needsWork(expr) && !(expr.is<core::Name>() && core::variableOf(expr)->global);
    }

    Expr* application(const core::Apply& source) {
        Expr* made = operand(*source.function);
        for (const core::Expr* argument : source.arguments)
            made = make<Apply>(source.span, made, operand(*argument));
        return made;
    }

    Expr* abstraction(const core::Lambda& source) {
        Expr* made = expression(*source.body);
        for (core::Variable* parameter : std::views::reverse(source.parameters))
            made = make<Lambda>(source.span, patternOf(parameter), made);
        return made;
    }

    // Cases

    Alternative alternative(const Pattern& pattern, Expr* body) {
        if (pattern.fields.size() != 1)
            return {pattern.constructor ? Atom(pattern.constructor) : Atom(), &pattern, body};
        // Switch keeps only the argument, so `x as c p` has to tag that again.
        Pattern* argument = pattern.fields.front();
        if (pattern.variable) {
            if (!argument->variable)
                argument->variable = program_.temporary("argument");
            std::vector<Expr*> field{make<Variable>(pattern.span, argument->variable)};
            Equation whole{patternOf(pattern.variable), make<Construct>(pattern.span, pattern.constructor, field)};
            body = make<Let>(pattern.span, whole, body);
        }
        return {pattern.constructor, argument, body};
    }

    Expr* match(const core::Match& source) {
        auto* made = make<Case>(source.span, operand(*source.subject));
        for (const core::Clause& clause : source.clauses)
            made->alternatives.push_back(alternative(*clause.patterns.front(), expression(*clause.body)));
        return made;
    }

    Expr* flatCase(const core::Case& source) {
        if (!source.alternatives.empty())
            return select(*source.subject, source);
        const auto* next = source.otherwise->as<core::Case>();
        if (next && !next->alternatives.empty() && core::variableOf(*next->subject) == source.value &&
            uses_.count(source.value) == 1)
            return select(*source.subject, *next);
        return make<Let>(source.span, Equation{patternOf(source.value), forced(*source.subject)},
                         expression(*source.otherwise));
    }

    Expr* select(const core::Expr& subject, const core::Case& source) {
        const core::Alternative& first = source.alternatives.front();
        if (first.constructor && first.constructor->type == &core::boolType()) {
            Expr* then = expression(*first.body);
            Expr* otherwise = expression(source.otherwise ? *source.otherwise : *source.alternatives.back().body);
            if (first.constructor == &core::boolConstructor(false))
                std::swap(then, otherwise);
            return make<If>(source.span, operand(subject), then, otherwise);
        }
        auto* made = make<Case>(source.span, operand(subject));
        for (const core::Alternative& arm : source.alternatives) {
            Pattern* pattern = program_.pattern({source.span, nullptr, arm.constructor});
            for (core::Variable* field : arm.fields)
                pattern->fields.push_back(patternOf(field));
            made->alternatives.push_back(alternative(*pattern, expression(*arm.body)));
            if (!arm.constructor)
                made->alternatives.back().key = arm.constant;
        }
        if (source.otherwise)
            made->alternatives.push_back(alternative(*patternOf(nullptr), expression(*source.otherwise)));
        return made;
    }

    // Bindings, after the dependency analysis of section 5.1. Each function puts its forms into a hole, and gives the
    // hole that is left for their scope.

    Expr* let(const core::Let& source) {
        Expr* whole = nullptr;
        Expr** hole = typed_ ? bindTyped(source.group, &whole) : bindUntyped(source.group, &whole);
        *hole = expression(*source.body);
        return whole;
    }

    // A definition is not computed unless it is used, and then only once.
    Expr** define(const core::Group& group, Expr** hole) {
        for (const auto& [members, cyclic] : uses_.componentsOf(group)) {
            std::vector<const core::Binding*> bindings = pick(group, members);
            for (const core::Binding* binding : bindings) {
                bool isCheap = core::isAtom(*binding->value) || uses_.isWantedOnce(binding->variable);
                if (!isAbstraction(*binding) && (cyclic || !isCheap))
                    kinds_[binding->variable] = Kind::Frozen;
            }
            hole = letrec(bindings, hole);
        }
        return hole;
    }

    // Every function is bound by `letrec`, as section 6.5 advises.
    Expr** bindTyped(const core::Group& group, Expr** hole) {
        for (const auto& [members, cyclic] : uses_.componentsOf(group)) {
            std::vector<const core::Binding*> bindings = pick(group, members);
            if (cyclic)
                freezeValues(bindings);
            bool recursive = cyclic || isAbstraction(*bindings.front());
            hole = recursive ? unfreezeAll(bindings, letrec(bindings, hole)) : plainLet(*bindings.front(), hole);
        }
        return hole;
    }

    // As it is written, except that a value may be cyclic.
    Expr** bindUntyped(const core::Group& group, Expr** hole) {
        if (!group.recursive)
            return plainLet(group.bindings.front(), hole);
        for (const auto& [members, cyclic] : uses_.componentsOf(group))
            if (cyclic)
                freezeValues(pick(group, members));
        std::vector<const core::Binding*> bindings = pick(group, std::views::iota(size_t(0), group.bindings.size()));
        return unfreezeAll(bindings, letrec(bindings, hole));
    }

    static std::vector<const core::Binding*> pick(const core::Group& group, const auto& places) {
        std::vector<const core::Binding*> bindings;
        bindings.reserve(places.size());
        for (size_t place : places)
            bindings.push_back(&group.bindings[place]);
        return bindings;
    }

    static bool isAbstraction(const core::Binding& binding) {
        return binding.value->is<core::Lambda>() || binding.value->is<core::Equations>();
    }

    bool isFrozen(const core::Binding& binding) { return binding.variable && kinds_[binding.variable] == Kind::Frozen; }

    void freezeValues(const std::vector<const core::Binding*>& bindings) {
        for (const core::Binding* binding : bindings)
            if (binding->variable && !isAbstraction(*binding))
                kinds_[binding->variable] = Kind::Frozen;
    }

    Equation equation(const core::Binding& binding) {
        return {binding.pattern ? binding.pattern : patternOf(binding.variable), operand(*binding.value)};
    }

    Expr** plainLet(const core::Binding& binding, Expr** hole) {
        auto* made = make<Let>(binding.value->span, equation(binding));
        *hole = made;
        return &made->body;
    }

    Expr** letrec(const std::vector<const core::Binding*>& bindings, Expr** hole) {
        auto* made = make<Letrec>(bindings.front()->value->span);
        for (const core::Binding* binding : bindings)
            (isFrozen(*binding) ? made->frozen : made->equations).push_back(equation(*binding));
        *hole = made;
        return &made->body;
    }

    // By value, a local binding is computed whether it is needed or not.
    Expr** unfreezeAll(const std::vector<const core::Binding*>& bindings, Expr** hole) {
        for (const core::Binding* binding : bindings) {
            if (!isFrozen(*binding) || !core::needsWork(*binding->value))
                continue;
            Span span = binding->value->span;
            auto* made = make<Let>(span, Equation{patternOf(nullptr), forced(*program_.name(binding->variable, span))});
            *hole = made;
            hole = &made->body;
        }
        return hole;
    }

    core::Program& program_;
    bool typed_;
    Arena& arena_;
    core::Uses uses_;
    core::PerVariable<Kind> kinds_;
};

} // namespace

Expr& translate(core::Program& program, bool typed, Arena& arena) {
    core::prune(program);
    if (typed)
        core::compileMatches(program);
    return Translator(program, typed, arena).run();
}

} // namespace lazuli::machines::cam
