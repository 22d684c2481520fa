// A primitive evaluates its operands from the left, as far as it needs them, and is then one step.
#include "support/size.h"
#include "terms/rewriting/arithmetic.h"
#include "terms/rewriting/rewriter.h"

#include <algorithm>

namespace lazuli::terms::rewriting {

using core::Op;
using core::Step;
using Kind = Term::Kind;

namespace {

bool isInteger(const Term& value) {
    return value.kind == Kind::Constant && std::holds_alternative<core::BigInteger>(*value.constant);
}

bool isData(const Term& value) {
    return value.kind == Kind::Constant || value.kind == Kind::Construct || value.kind == Kind::Array;
}

// Untyped programs have only Integers, constructors and functions.
bool accepts(Op op, const Term& value) {
    if (op == Op::Not)
        return value.kind == Kind::Construct && value.constructor->type == &core::boolType();
    return core::isComparison(op) ? isData(value) : isInteger(value);
}

int64_t intOf(Term* term) {
    return std::get<int64_t>(*follow(term)->constant);
}

core::Constant constantOf(Term* term) {
    if (term->kind == Kind::Constant)
        return *term->constant;
    std::string text;
    for (; term->size > 0; term = follow((*term)[1]))
        text += char(std::get<core::Char>(*follow((*term)[0])->constant).code);
    return core::String{Symbol(text)};
}

} // namespace

Rewriter::Successor Rewriter::primitive(Term* term) {
    const auto& source = term->source->to<core::Primitive>();
    if (reducedOperands(source) < term->size)
        return control(term);
    Nodes operands(term->parts().begin(), term->parts().end());
    if (core::takesValues(source.op))
        if (std::optional<Result> aborted = evaluateArguments(operands))
            return aborted->holdingUp(with(*term, operands));
    std::partial_ordering order = std::partial_ordering::equivalent;
    Result ready = prepare(source, operands, order);
    Term* redex = term->size == 0 ? term : with(*term, operands);
    if (ready.status != Status::Value || asksTheWorld(source.op))
        return ready.holdingUp(redex);
    if (rules_.countsAll() && !spend())
        return refuse(redex, {Step::Kind::Primitive, &source});
    if (ready.term)
        return failWith(redex, "functions cannot be compared");
    if (source.reversed) {
        std::ranges::reverse(operands);
        order = 0 <=> order;
    }
    return delta(redex, operands, order);
}

// `&`, `|`, `seq` and `catch`, which look at their first operand to choose what comes next.
Rewriter::Successor Rewriter::control(Term* term) {
    Op op = term->source->to<core::Primitive>().op;
    Result first = evaluate((*term)[0]);
    Term* redex = with(*term, {{first.term}});
    bool caught = op == Op::Catch && first.status == Status::Failed && first.fault->catchable;
    if (first.status != Status::Value && !caught)
        return first.holdingUp(redex);
    if (rules_.countsAll() && !spend())
        return refuse(redex, {Step::Kind::Primitive, term->source});
    if (caught)
        return terms_.apply(link((*term)[1]), {{link(first.fault->message)}});
    bool decided = op == Op::Catch || (op != Op::Seq && first.term->constructor->position == (op == Op::Or));
    return decided ? first.term : (*term)[1];
}

// The Result says what holds the primitive up, if anything does. A Value with a term is a function that was compared.
Result Rewriter::prepare(const core::Primitive& primitive, Nodes& operands, std::partial_ordering& order) {
    for (size_t i = 0; i < operands.size(); ++i) {
        if (core::info(primitive.op).operands[i] == 'l')
            continue;
        Result operand = evaluate(operands[i]);
        operands[i] = operand.term;
        if (operand.status != Status::Value || (!rules_.typed && !accepts(primitive.op, *operand.term)))
            return operand.holdingUp(operand.term);
    }
    if (core::isComparison(primitive.op))
        return compare(operands[0], operands[1], order);
    switch (primitive.op) {
    case Op::Force:
    case Op::FormatDouble:
    case Op::ParseDouble:
    case Op::ParseInteger: return force(operands[0]);
    case Op::MakeArray: return forceIndices(operands[3]);
    default: return {};
    }
}

Result Rewriter::compare(Term*& left, Term*& right, std::partial_ordering& order) {
    for (Term** side : {&left, &right}) {
        Result result = evaluate(*side);
        *side = result.term;
        if (result.status != Status::Value)
            return result;
    }
    bool alike = isData(*left) && left->kind == right->kind &&
                 (rules_.typed || left->kind != Kind::Construct || left->constructor->type == right->constructor->type);
    if (!alike)
        return {left, rules_.typed ? Status::Value : Status::Stuck};
    if (left->kind == Kind::Constant) {
        checkWorkspace(Op::Equal, {{*left->constant, *right->constant}});
        order = rewriting::compare(*left->constant, *right->constant);
    }
    if (left->kind == Kind::Construct)
        order = left->constructor->position <=> right->constructor->position;
    for (size_t i = 0; i < left->size && order == 0; ++i) {
        Term *one = (*left)[i], *other = (*right)[i];
        Result result = compare(one, other, order);
        left = withPart(left, i, one);
        right = withPart(right, i, other);
        if (result.term)
            return result;
    }
    return {};
}

Result Rewriter::force(Term*& value) {
    Result result = evaluate(value);
    value = result.term;
    if (result.status != Status::Value)
        return result;
    for (size_t i = 0; i < value->size && isData(*value); ++i) {
        Term* part = (*value)[i];
        result = force(part);
        value = withPart(value, i, part);
        if (result.status != Status::Value)
            return result;
    }
    return {};
}

// The spine of a list of pairs, and the first of each.
Result Rewriter::forceIndices(Term*& pairs) {
    static core::Pattern any, zero{.constant = int64_t(0)};
    static const core::Pattern index{.constructor = &core::tupleConstructor(2), .fields = {&zero, &any}};
    Result result = evaluate(pairs);
    pairs = result.term;
    if (result.status != Status::Value)
        return result;
    if (pairs->size == 0)
        return {};
    Substitution none;
    Term *pair = (*pairs)[0], *rest = (*pairs)[1];
    result = fit(index, pair, none).value_or(Result{});
    if (result.status == Status::Value)
        result = forceIndices(rest);
    pairs = withPart(withPart(pairs, 0, pair), 1, rest);
    return result;
}

Result Rewriter::failWith(Term* term, const std::string& message) {
    return fail(term, {term->source->span, terms_.constant(core::String{Symbol(message)})});
}

Rewriter::Successor Rewriter::delta(Term* term, Nodes operands, std::partial_ordering order) {
    Op op = term->source->to<core::Primitive>().op;
    Term* first = operands.front();
    if (core::isComparison(op))
        return terms_.construct(core::boolConstructor(holds(op, order)));
    switch (op) {
    case Op::Not: return terms_.construct(core::boolConstructor(first->constructor->position == 0));
    case Op::Force: return first;
    case Op::Trace: return operands[1];
    case Op::Fail: return fail(term, {term->source->span, first, true});
    case Op::Exit: {
        core::String message{Symbol(exitMessage(intOf(first)))};
        return fail(term, {term->source->span, terms_.constant(message), false, false});
    }
    case Op::MakeArray: return array(term);
    case Op::LowerBound: return (*first)[0];
    case Op::UpperBound: return (*first)[1];
    case Op::Index: {
        int64_t index = intOf(operands[1]), lower = intOf((*first)[0]), upper = intOf((*first)[1]);
        if (index < lower || index > upper)
            return failWith(term, boundsMessage(index, lower, upper));
        return (*first)[2 + index - lower];
    }
    default: return arithmetic(term, operands);
    }
}

Rewriter::Successor Rewriter::arithmetic(Term* term, const Nodes& operands) {
    constexpr size_t bytesForCharacter = 2 * sizeof(Term) + 2 * sizeof(void*) + sizeof(core::Constant);
    Op op = term->source->to<core::Primitive>().op;
    std::vector<core::Constant> constants(operands.size());
    std::ranges::transform(operands, constants.begin(), constantOf);
    if (std::holds_alternative<core::String>(constants.front()))
        internedBytes_ += textBytes(constants.front());
    checkWorkspace(op, constants);
    auto answer = compute(op, constants);
    if (const auto* failure = std::get_if<PrimitiveFailure>(&answer))
        return failWith(term, failure->message);
    const auto& result = std::get<core::Constant>(answer);
    internedBytes_ += textBytes(result);
    checkMemory(std::holds_alternative<core::String>(result) ? bytesForCharacter * textBytes(result) : 0);
    return terms_.constant(result);
}

// The limit may be more than the system has, so a large amount is asked for once, where a refusal can be survived.
void Rewriter::checkWorkspace(Op op, std::span<const core::Constant> operands) const {
    size_t bytes = workspaceFor(op, operands);
    checkMemory(bytes);
    if (bytes < megabyte)
        return;
    void* trial = operator new(bytes, std::nothrow);
    if (!trial)
        throw Exhausted{"heap exhausted: the system has no more memory", Remedy::None};
    operator delete(trial);
}

// Each element is the function applied to the list of the values that are paired with its index.
Rewriter::Successor Rewriter::array(Term* term) {
    int64_t lower = intOf((*term)[0]), upper = intOf((*term)[1]);
    size_t length = upper < lower ? 0 : upper - lower + 1;
    if (length > limits_.maxHeap / sizeof(Term) / 4)
        throw Exhausted{"heap exhausted: the array is too large for the reference machine", Remedy::MoreHeap};
    std::vector<Nodes> offered(length);
    for (Term* rest = follow((*term)[3]); rest->size > 0; rest = follow((*rest)[1])) {
        const Term& pair = *follow((*rest)[0]);
        int64_t index = intOf(pair[0]);
        if (index < lower || index > upper)
            return failWith(term, boundsMessage(index, lower, upper));
        offered[index - lower].push_back(pair[1]);
    }
    Term* made = terms_.make(Kind::Array, 2 + length);
    std::ranges::copy(term->parts().first(2), made->parts().begin());
    for (size_t i = 0; i < length; ++i) {
        Term* list = terms_.construct(core::nilConstructor());
        for (; !offered[i].empty(); offered[i].pop_back())
            list = terms_.construct(core::consConstructor(), {{link(offered[i].back()), list}});
        (*made)[2 + i] = terms_.apply(link((*term)[2]), {{link(list)}});
    }
    return made;
}

} // namespace lazuli::terms::rewriting
