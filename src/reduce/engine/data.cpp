// Building data, and evaluating it as deep as a pattern or a primitive needs. The walks recurse on the program's own
// stack, like the functions that they stand for.
#include "reduce/engine/entry_points.h"
#include "reduce/engine/session.h"
#include "runtime/primitives/order.h"
#include "runtime/primitives/text.h"

namespace lazuli::reduce {
namespace {

using runtime::Block;
using runtime::haveOneType;
using runtime::isConstructor;

Blocker evaluate(Mutator& mutator, Value& root) {
    root = mutator.evaluate(root);
    return statusOf(root) == Status::Value ? Blocker() : root;
}

// By name, what has been learnt of a part is kept in a copy of the whole. Otherwise the part has been updated.
void keepPart(Mutator& mutator, Value& whole, size_t index, const Value& part) {
    if (!session->byName() || partOf(whole, index) == part)
        return;
    size_t count = runtime::partCount(whole);
    Value copy = asData(mutator.allocateBlock(Block::Array, count));
    copy.header() = whole.header();
    copy.field(0) = noNote;
    for (size_t i = 0; i + 1 < count; ++i)
        runtime::currentHeap().store(partOf(copy, i), i == index ? part : partOf(whole, i));
    whole = copy;
}

// Runs `walk` on a root that holds one part of `whole`.
template <typename Walk>
Blocker within(Mutator& mutator, Value& whole, size_t index, const Walk& walk) {
    Value& part = mutator.root(partOf(whole, index));
    Blocker blocker = walk(part);
    mutator.root(blocker.value_or(Value()));
    keepPart(mutator, whole, index, part);
    mutator.roots -= 2;
    return blocker ? mutator.roots[1] : blocker;
}

bool fits(const core::Pattern& pattern, Value value) {
    if (pattern.constant) {
        const auto* character = std::get_if<core::Char>(&*pattern.constant);
        return value ==
               (character ? Value::ofChar(character->code) : Value::ofInt(std::get<int64_t>(*pattern.constant)));
    }
    const core::Constructor& wanted = *pattern.constructor;
    return isConstructor(value) && countParts(value) == wanted.arity() &&
           Value::ofConstant(familyOf(value), positionOf(value)) == session->code.constantOf(wanted);
}

// Gives the first value that does not fit.
Blocker evaluateFor(Mutator& mutator, const core::Pattern& pattern, Value& value) {
    if (!pattern.tests())
        return {};
    if (evaluate(mutator, value) || !fits(pattern, value))
        return value;
    for (size_t i = 0; i < pattern.fields.size(); ++i)
        if (Blocker misfit =
                within(mutator, value, i, [&](Value& part) { return evaluateFor(mutator, *pattern.fields[i], part); }))
            return misfit;
    return {};
}

// Nothing if they cannot be compared. An array's bounds are its first parts.
std::optional<std::partial_ordering> compareOutermost(Value left, Value right) {
    if (isApplicable(left) || isApplicable(right) || !(session->code.rules.typed || areAlike(left, right)))
        return std::nullopt;
    return asOrdering(runtime::compareOutermost(left, right, [] { return runtime::Same; }));
}

} // namespace

Value makeString(Mutator& mutator, std::string_view text) {
    Value& list = mutator.root(runtime::nil);
    for (size_t i = text.size(); i-- > 0;) {
        mutator.reserve(4);
        list = makeCons(mutator, Value::ofChar(uint8_t(text[i])), list);
    }
    return mutator.pop();
}

std::string textOf(Value list) {
    using runtime::endOfAliases;
    std::string text;
    for (list = endOfAliases(list); list != runtime::nil; list = endOfAliases(list.field(partCount(list) - 1)))
        text += char(endOfAliases(list.field(partCount(list) - 2)).payload());
    return text;
}

Result string(Word* heap, Value* roots, const char* bytes, size_t length) {
    Mutator mutator{heap, roots};
    Value list = makeString(mutator, {bytes, length});
    return mutator.result(list);
}

Result integer(Word* heap, Value* roots, const char* digits, size_t length) {
    Mutator mutator{heap, roots};
    Value text = runtime::makeText(mutator, {digits, length});
    Result parsed = runtime::lz_integer_parse(mutator.heap, roots, text);
    return {parsed.heap, asData(parsed.value)};
}

Result alike(Word* heap, Value*, Value value, Value constructor) {
    return {heap, {Word(haveOneType(value, constructor))}};
}

Result examine(Word* heap, Value* roots, Value value, Value site) {
    Mutator mutator{heap, roots};
    Value& subject = mutator.root(value);
    evaluateFor(mutator, *session->code.sites[site.toInt()].pattern, subject);
    return mutator.result(subject);
}

// If it is held up by a value that is not neutral, the two cannot be compared.
Blocker compare(Mutator& mutator, Value& left, Value& right, std::partial_ordering& order) {
    for (Value* side : {&left, &right})
        if (Blocker blocker = evaluate(mutator, *side))
            return blocker;
    std::optional<std::partial_ordering> outermost = compareOutermost(left, right);
    if (!outermost)
        return left;
    order = *outermost;
    for (size_t i = 0; order == 0 && i < countParts(left); ++i) {
        auto both = [&](Value& one) {
            return within(mutator, right, i, [&](Value& other) { return compare(mutator, one, other, order); });
        };
        if (Blocker blocker = within(mutator, left, i, both))
            return blocker;
    }
    return {};
}

Blocker force(Mutator& mutator, Value& value) {
    Blocker blocker = evaluate(mutator, value);
    for (size_t i = 0; !blocker && i < countParts(value); ++i)
        blocker = within(mutator, value, i, [&](Value& part) { return force(mutator, part); });
    return blocker;
}

// The spine of a list of pairs, and the first of each.
Blocker forceIndices(Mutator& mutator, Value& pairs) {
    if (Blocker blocker = evaluate(mutator, pairs); blocker || pairs == runtime::nil)
        return blocker;
    Blocker blocker = within(mutator, pairs, 0, [&](Value& pair) {
        Blocker unknown = evaluate(mutator, pair);
        return unknown ? unknown : within(mutator, pair, 0, [&](Value& index) { return evaluate(mutator, index); });
    });
    return blocker ? blocker : within(mutator, pairs, 1, [&](Value& rest) { return forceIndices(mutator, rest); });
}

} // namespace lazuli::reduce
