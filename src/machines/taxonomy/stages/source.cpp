// Core to Λ. A `let` is a redex. A function that needs no environment, and any value that such a function uses, is a
// definition; other recursion goes through Y.
#include "core/forms.h"
#include "core/free_variables.h"
#include "core/passes/passes.h"
#include "core/print.h"
#include "core/uses.h"
#include "machines/neutral.h"
#include "machines/taxonomy/stages/stages.h"

#include <ranges>

namespace lazuli::machines::taxonomy {
namespace {

using core::ExprKind;

bool definesFunctions(const core::Group& group) {
    return std::ranges::all_of(group.bindings,
                               [](const core::Binding& each) { return each.value->is<core::Lambda>(); });
}

void forEachUse(const core::Expr& expr, const std::function<void(const core::Variable*)>& visit) {
    if (const auto* name = expr.as<core::Name>())
        visit(name->variable);
    forEachChild(expr, [&](const core::Expr* child) { forEachUse(*child, visit); });
}

// The table of definitions holds its values for ever. So one that only the main expression uses, as `input` or a stream
// may be, becomes a `let` of that.
void localiseValues(core::Program& program) {
    core::PerVariable<uint8_t> isHeld(program);
    std::vector<core::Group> kept;
    for (core::Group& group : std::views::reverse(program.definitions)) {
        if (definesFunctions(group) ||
            std::ranges::any_of(group.bindings, [&](const core::Binding& each) { return isHeld[each.variable]; })) {
            for (const core::Binding& binding : group.bindings)
                forEachUse(*binding.value, [&](const core::Variable* used) { isHeld[used] = true; });
            kept.push_back(std::move(group));
            continue;
        }
        for (core::Binding& binding : group.bindings)
            binding.variable->global = false;
        program.main = program.remake<core::Let>(*program.main, std::move(group), program.main);
    }
    program.definitions.assign(kept.rbegin(), kept.rend());
}

class Translation {
public:
    Translation(const Context& context, core::Program& program, Constants& constants, bool typed)
        : t(context.terms), isLazy_(!context.composition.isByValue()), typed_(typed), program_(program),
          constants_(constants), meanings_(program), uses_(program), usedBy_(core::freeVariables(program)) {}

    Program run() {
        for (const core::Variable* free : program_.imports)
            meanings_[free] = t.constant(free->name.str(), freeVariable(constants_, *free));
        for (const core::Group& group : program_.definitions)
            define(group);
        made_.main = of(*program_.main);
        return std::move(made_);
    }

private:
    Expr of(const core::Expr& expr) {
        switch (expr.kind) {
        case ExprKind::Name: return meanings_[expr.to<core::Name>().variable];
        case ExprKind::Literal: return literal(expr.to<core::Literal>().value);
        case ExprKind::Construct: return construct(expr.to<core::Construct>());
        case ExprKind::Primitive: return operate(expr.to<core::Primitive>());
        case ExprKind::Apply: {
            Expr term = of(*expr.to<core::Apply>().function);
            for (const core::Expr* argument : expr.to<core::Apply>().arguments)
                term = apply(term, passed(*argument));
            return term;
        }
        case ExprKind::Lambda: return abstract(expr.to<core::Lambda>().parameters, *expr.to<core::Lambda>().body, true);
        case ExprKind::Let: return let(expr.to<core::Let>());
        case ExprKind::Case: return choose(expr.to<core::Case>());
        case ExprKind::Join: return join(expr.to<core::Join>());
        default: return meanings_[expr.to<core::Jump>().label];
        }
    }

    // Even by value a variable is passed as it is, so that recursive data can refer to itself.
    Expr passed(const core::Expr& expr) {
        Expr term = of(expr);
        bool selects = term->is(Kind::Primitive) && term->primitive->kind == Primitive::Kind::Select;
        return selects && !isLazy_ ? select(term->primitive->field, (*term)[0], false) : term;
    }

    Expr literal(const core::Constant& value) { return t.constant(core::textOf(value), constants_.valueOf(value)); }

    Expr construct(const core::Construct& construct) {
        const Shape& shape = constants_.shapeOf(*construct.constructor);
        if (construct.fields.empty())
            return t.constant(nameOf(shape), shape.constant);
        Exprs fields;
        for (const core::Expr* field : construct.fields)
            fields.push_back(passed(*field));
        const Primitive*& pack = packs_[&shape];
        if (!pack)
            pack = t.keep(Primitive{.kind = Primitive::Kind::Pack,
                                    .name = "pack(" + nameOf(shape) + ")",
                                    .operands = std::string(fields.size(), 'l'),
                                    .shape = &shape});
        return primitive(pack, fields);
    }

    static std::string nameOf(const Shape& shape) {
        const core::Constructor& constructor = *shape.constructor;
        if (constructor.type->kind != core::DataType::Kind::Tuple)
            return constructor.name.str();
        return constructor.arity() == 0 ? "()" : std::string(constructor.arity() - 1, ',');
    }

    Expr operate(const core::Primitive& source) {
        using core::Op;
        const core::PrimitiveInfo& info = core::info(source.op);
        bool takesBoxes = source.op == Op::Catch && !isLazy_;
        Exprs operands;
        for (const core::Expr* operand : source.operands)
            operands.push_back(takesBoxes ? delay(of(*operand)) : of(*operand));
        // So that it is a function in a graph, and not a value that is built once.
        if (operands.empty())
            operands.push_back(t.unit());
        bool givesSuspension = source.op == Op::Index || source.op == Op::Catch || source.op == Op::Trace;
        return primitive(t.keep(Primitive{.kind = Primitive::Kind::Operate,
                                          .name = std::string(info.name),
                                          .operands = std::string(info.arity() ? info.operands : "l"),
                                          .givesSuspension = givesSuspension,
                                          .operation = Operation::of(source, typed_, constants_),
                                          .takesBoxes = takesBoxes}),
                         operands);
    }

    Expr choose(const core::Case& match) {
        Expr subject = of(*match.subject);
        if (match.alternatives.empty())
            return apply(abstract({match.value}, *match.otherwise), subject, Role::Value);
        Tests tests{.site = typed_ ? nullptr : constants_.siteOf(match.span)};
        Exprs branches;
        for (const core::Alternative& each : match.alternatives) {
            if (const Shape* shape = each.constructor ? &constants_.shapeOf(*each.constructor) : nullptr)
                tests.each.push_back({Test::Kind::Data, nameOf(*shape), uint32_t(each.fields.size()), shape});
            else
                tests.each.push_back({.kind = Test::Kind::Constant,
                                      .name = core::textOf(each.constant),
                                      .constant = constants_.valueOf(each.constant)});
            branches.push_back(abstract(each.fields, *each.body));
        }
        if (match.otherwise) {
            tests.each.push_back({Test::Kind::Otherwise, "_"});
            branches.push_back(of(*match.otherwise));
        }
        return apply(t.choose(t.keep(std::move(tests)), branches), subject, Role::Value);
    }

    // A join point that several branches reach is a function, so that no update waits for it.
    Expr join(const core::Join& join) {
        Expr target = of(*join.target);
        bool isSmall = !target->is(Kind::Abstraction) &&
                       std::ranges::all_of(target->parts, [](Expr part) { return part->parts.empty(); });
        if (uses_.count(join.label) <= 1 || isSmall) {
            meanings_[join.label] = target;
            return of(*join.body);
        }
        const Variable* label = bind(join.label);
        meanings_[join.label] = apply(t.var(label), t.unit());
        return apply(abstraction(label, of(*join.body)), abstraction(t.fresh("_", isLazy_), target));
    }

    Expr let(const core::Let& let) {
        const core::Binding& first = let.group.bindings.front();
        if (definesFunctions(let.group) && isClosed(let.group)) {
            define(let.group);
            return of(*let.body);
        }
        if (let.group.recursive || (!isLazy_ && core::needsWork(*first.value)))
            return tieKnot(let);
        Expr value = of(*first.value);
        if (!core::isAtom(*first.value))
            return apply(abstract({first.variable}, *let.body), value);
        meanings_[first.variable] = value;
        return of(*let.body);
    }

    bool isClosed(const core::Group& group) {
        // The variables of the group itself have no meanings yet.
        for (const core::Binding& binding : group.bindings)
            for (const core::Variable* used : usedBy_[binding.variable])
                if (meanings_[used] && !meanings_[used]->free.empty())
                    return false;
        return true;
    }

    // letrec x1 = E1 … xn = En in E   is   (λt. E) (Y_n (λt. E1) … (λt. En)), with select_i t for xi
    Expr tieKnot(const core::Let& let) {
        auto inScope = [&](const core::Expr& expr) {
            const Variable* knot = t.fresh(let.group.bindings.front().variable->name.str() + "*", isLazy_);
            for (size_t i = 0; i < let.group.bindings.size(); ++i)
                meanings_[let.group.bindings[i].variable] = select(i, t.var(knot));
            return abstraction(knot, of(expr));
        };
        Exprs functions;
        for (const core::Binding& binding : let.group.bindings)
            functions.push_back(inScope(*binding.value));
        return apply(inScope(*let.body), fix(functions), Role::Value);
    }

    // By value, a definition that is no function still waits until it is needed.
    void define(const core::Group& group) {
        size_t first = made_.definitions.size();
        auto isDelayed = [&](const core::Binding& binding) { return !isLazy_ && !binding.value->is<core::Lambda>(); };
        for (const core::Binding& binding : group.bindings) {
            const Variable* variable = t.global(uniqueName(*binding.variable), isLazy_, made_.definitions.size());
            made_.definitions.push_back({variable});
            meanings_[binding.variable] = isDelayed(binding) ? select(0, t.var(variable)) : t.var(variable);
        }
        for (const core::Binding& binding : group.bindings) {
            Expr value = of(*binding.value);
            made_.definitions[first++].value = isDelayed(binding) ? delay(value) : value;
        }
    }

    std::string uniqueName(const core::Variable& variable) {
        size_t earlier = names_[variable.name]++;
        return earlier == 0 ? variable.name.str() : variable.name.str() + "#" + std::to_string(earlier + 1);
    }

    Expr delay(Expr term) { return fix({abstraction(t.fresh("_"), term)}); }

    Expr fix(const Exprs& functions) {
        size_t count = functions.size();
        return primitive(t.keep(Primitive{Primitive::Kind::Fix, "Y_" + std::to_string(count), std::string(count, 'l')}),
                         functions);
    }

    Expr select(size_t field, Expr tuple, bool evaluates = true) {
        return primitive(t.keep(Primitive{.kind = Primitive::Kind::Select,
                                          .name = (evaluates ? "select_" : "refer_") + std::to_string(field + 1),
                                          .operands = "v",
                                          .givesSuspension = evaluates,
                                          .field = uint32_t(field)}),
                         {tuple});
    }

    Expr primitive(const Primitive* which, const Exprs& operands) {
        return t.make({.kind = Kind::Primitive, .primitive = which}, operands);
    }

    const Variable* bind(const core::Variable* variable) {
        std::string name = variable->name.str() + (variable->generated ? std::to_string(++temporaries_) : "");
        const Variable* made = t.fresh(name, isLazy_, variable);
        meanings_[variable] = t.var(made);
        return made;
    }

    Expr abstract(const std::vector<core::Variable*>& parameters, const core::Expr& body, bool isFunction = false) {
        std::vector<const Variable*> bound;
        bound.reserve(parameters.size());
        for (const core::Variable* parameter : parameters)
            bound.push_back(bind(parameter));
        Expr term = of(body);
        for (const Variable* x : std::views::reverse(bound))
            term = abstraction(x, term, isFunction && x == bound.back());
        return term;
    }

    Expr abstraction(const Variable* x, Expr body, bool entry = false) {
        return t.make({.kind = Kind::Abstraction, .entry = entry, .variable = x}, {body});
    }

    Expr apply(Expr function, Expr argument, Role role = Role::Argument) {
        return t.make({.kind = Kind::Apply, .role = role}, {function, argument});
    }

    Terms& t;
    bool isLazy_, typed_;
    core::Program& program_;
    Constants& constants_;
    core::PerVariable<Expr> meanings_;
    const core::Uses uses_;
    const core::PerVariable<std::vector<core::Variable*>> usedBy_;
    std::unordered_map<const Shape*, const Primitive*> packs_;
    std::unordered_map<Symbol, size_t> names_;
    size_t temporaries_ = 0;
    Program made_;
};

} // namespace

Program toSource(const Context& context, core::Program& program, Constants& constants, bool typed) {
    core::prune(program);
    core::compileMatches(program);
    if (context.composition.isByValue())
        core::bindByValue(program);
    core::splitGroups(program);
    core::hoistMainLets(program);
    localiseValues(program);
    return Translation(context, program, constants, typed).run();
}

} // namespace lazuli::machines::taxonomy
