#include "core/passes/passes.h"
#include "optimize/analysis/cost.h"
#include "optimize/copy.h"
#include "optimize/passes.h"
#include "optimize/simplify/simplifier.h"

#include <algorithm>
#include <utility>

namespace lazuli::optimize {

using namespace core;

namespace {

constexpr int mostRounds = 6;

// A definition may grow by only so much in a round.
int64_t fuelFor(const Expr& definition) {
    constexpr size_t large = 4000;
    size_t size = sizeOf(definition, SIZE_MAX);
    return int64_t(size < large ? large : size / 8);
}

Compared typeOfLetter(char letter) {
    return letter == 'i'   ? Compared::Int
           : letter == 'c' ? Compared::Char
           : letter == 'd' ? Compared::Double
                           : Compared::Any;
}

} // namespace

void simplify(Program& program) {
    bool changed = true;
    for (int round = 0; changed && round < mostRounds; ++round) {
        changed = Simplifier(program).run();
        hoistMainLets(program);
        splitGroups(program);
    }
}

Simplifier::Simplifier(Program& program) : program_(program), usages_(program), facts_(program) {
    forEachKept(program, [&](const Variable* variable) { facts_[variable].kept = true; });
    for (const Variable* variable : program.pinned)
        facts_[variable].pinned = true;
}

bool Simplifier::run() {
    Prefix prefix;
    for (Group& group : program_.definitions) {
        fuel_ = 0;
        for (const Binding& binding : group.bindings)
            fuel_ += fuelFor(*binding.value);
        bind(*program_.make<Let>({}, std::move(group), nullptr), prefix);
        contexts_.clear();
    }
    program_.definitions.clear();
    for (Expr* let : prefix) {
        for (Binding& binding : let->to<Let>().group.bindings)
            binding.variable->global = true;
        program_.definitions.push_back(std::move(let->to<Let>().group));
    }
    if (program_.main) {
        fuel_ = fuelFor(*program_.main);
        program_.main = simplify(program_.main, nullptr);
    }
    return changed_;
}

Expr* Simplifier::simplify(Expr* expr, const Context* context) {
    switch (expr->kind) {
    case ExprKind::Name:
        if (Expr* suspended = std::exchange(facts_[variableOf(*expr)].suspended, nullptr))
            return simplify(suspended, context);
        return rebuild(atom(expr), context);
    case ExprKind::Construct:
        substitute(expr->to<Construct>().fields);
        if (Expr* same = existing(expr->to<Construct>()))
            return rebuild(same, context);
        return rebuild(expr, context);
    case ExprKind::Primitive: return simplifyPrimitive(expr->to<Primitive>(), context);
    case ExprKind::Apply: {
        Apply& application = expr->to<Apply>();
        substitute(application.arguments);
        return simplify(application.function, push({&application, application.arguments, nullptr, context}));
    }
    case ExprKind::Lambda: return enter(expr->to<Lambda>(), context);
    case ExprKind::Let: {
        Prefix prefix;
        while (auto* let = expr->as<Let>()) {
            expr = let->body;
            bind(*let, prefix);
        }
        return wrap(prefix, simplify(expr, context));
    }
    case ExprKind::Case: return simplify(expr->to<Case>().subject, push({nullptr, {}, &expr->to<Case>(), context}));
    case ExprKind::Join: return simplifyJoin(expr->to<Join>(), context);
    case ExprKind::Jump: return simplifyJump(expr->to<Jump>(), context);
    default: return rebuild(expr, context);
    }
}

// A replacement may itself have been evaluated since.
Expr* Simplifier::atom(Expr* input) {
    while (input->is<Name>()) {
        const Facts& facts = facts_[variableOf(*input)];
        // A closure would have to hold a definition's value, where it can simply name the definition.
        if (!facts.atom || (facts.evaluatedIn && facts.evaluatedIn != closureDepth_))
            break;
        input = facts.atom;
    }
    return input;
}

void Simplifier::substitute(std::vector<Expr*>& atoms) {
    for (Expr*& each : atoms)
        each = atom(each);
}

// A constructor that has just been taken apart need not be built again.
Expr* Simplifier::existing(const Construct& construct) {
    const Variable* first = construct.fields.empty() ? nullptr : variableOf(*construct.fields.front());
    Variable* whole = first ? facts_[first].fieldOf : nullptr;
    const Shape* shape = whole ? facts_[whole].shape : nullptr;
    auto same = [&](Expr* old, const Expr* now) {
        return now->is<Name>() && variableOf(*atom(old)) == variableOf(*now);
    };
    if (!shape || shape->constructor != construct.constructor ||
        !std::ranges::equal(shape->fields, construct.fields, same))
        return nullptr;
    return program_.name(whole);
}

// A variable that is ever an operand of `+` is an Int wherever it is compared.
Expr* Simplifier::simplifyPrimitive(Primitive& primitive, const Context* context) {
    substitute(primitive.operands);
    const PrimitiveInfo& signature = info(primitive.op);
    for (size_t i = 0; i < signature.arity(); ++i) {
        const Expr& operand = *primitive.operands[i];
        Compared type = isComparison(primitive.op) ? primitive.compared : typeOfLetter(signature.operands[i]);
        if (const Variable* variable = variableOf(operand)) {
            if (type != Compared::Any)
                facts_[variable].type = type;
            type = facts_[variable].type;
        } else if (const auto* literal = operand.as<Literal>()) {
            constexpr Compared byIndex[] = {Compared::Int, Compared::Char, Compared::Double, Compared::Integer,
                                            Compared::Any};
            type = byIndex[literal->value.index()];
        }
        if (isComparison(primitive.op) && type != Compared::Any)
            primitive.compared = type;
    }
    if (signature.result == '!')
        return &primitive;
    if (Expr* folded = fold(program_, primitive))
        return rebuild(folded, context);
    if (context && context->match && !context->shared)
        facts_[context->match->value].type = typeOfLetter(signature.result);
    return rebuild(&primitive, context);
}

Expr* Simplifier::rebuild(Expr* output, const Context* context) {
    if (!context)
        return output;
    if (context->match)
        return examine(output, *context);
    if (isAtom(*output))
        return apply(output, context);
    Variable* function = freshValue("function");
    return strictLet(program_, function, output, apply(program_.name(function), context));
}

Expr* Simplifier::asInput(const Expr& output) {
    Expr* input = copy(program_, output);
    usages_.add(*input);
    return input;
}

// One that is taken to be used, since nothing has counted.
Variable* Simplifier::freshValue(std::string_view hint) {
    Variable* variable = evaluatedTemporary(program_, hint);
    usages_[variable] = {.count = 2, .passed = true};
    return variable;
}

} // namespace lazuli::optimize
