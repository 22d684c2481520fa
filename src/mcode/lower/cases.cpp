// A Case evaluates its subject and tells constructors apart, by their words and tags where it can, since that reads
// no memory.
#include "mcode/lower/lowering.h"

#include <algorithm>

namespace lazuli::mcode {

using namespace core;

namespace {

constexpr size_t longestChainOfTests = 3;

} // namespace

void BodyLowering::lowerCase(const Case& match, const Destination& to) {
    const Constructor* first = match.alternatives.empty() ? nullptr : match.alternatives.front().constructor;
    std::vector<Variable*> binders = isResults(first) ? match.alternatives.front().fields : std::vector{match.value};
    std::vector<Representation> results;
    results.reserve(binders.size());
    for (const Variable* binder : binders)
        results.push_back(representations_.of(binder));

    // The blocks of the alternatives, then of `otherwise` or the last alternative again.
    std::vector<BlockId> targets;
    auto makeTargets = [&] {
        for (size_t i = 0; i < match.alternatives.size() + (match.otherwise != nullptr); ++i)
            targets.push_back(build_.newBlock());
        if (!match.otherwise)
            targets.push_back(targets.back());
    };
    const auto* comparison = match.subject->as<Primitive>();
    Operand value;
    if (first && comparison && isComparison(comparison->op) && !representations_.isUsed(match.value)) {
        Operand holds = compare(*comparison);
        makeTargets();
        build_.end(Opcode::Branch, {holds}, {targets[!first->position], targets[first->position]});
    } else {
        runtime::Word tagBits = first ? notIntTagBits : runtime::TagMask;
        std::optional<std::vector<Held>> values = match.subject->is<Name>()
                                                      ? std::vector{evaluate(*match.subject, tagBits)}
                                                      : compute(*match.subject, results);
        if (!values)
            return;
        if (isResults(first)) {
            for (size_t i = 0; i < binders.size(); ++i)
                bind(binders[i], (*values)[i]);
            return lower(*match.alternatives.front().body, to);
        }
        Held subject = evaluate(values->front(), results.front(), tagBits);
        if (typeOf(results.front()) == Type::Word && subject.word && build_.typeOf(*subject.word) == Type::Value)
            subject.word = build_.compute(Opcode::Move, Type::Word, {*subject.word});
        bind(match.value, subject);
        if (match.alternatives.empty())
            return match.otherwise ? lower(*match.otherwise, to) : build_.end(Opcode::Unreachable, {});
        value = boxed(subject);
        if (match.alternatives.size() == 1 && !match.otherwise) {
            bindFields(match.alternatives.front(), value);
            return lower(*match.alternatives.front().body, to);
        }
        makeTargets();
        if (first)
            dispatchConstructors(match, value, targets);
        else
            dispatchConstants(match, value, targets);
    }

    for (size_t i = 0; i < match.alternatives.size(); ++i) {
        Branch branch(*this);
        build_.continueIn(targets[i]);
        bindFields(match.alternatives[i], value);
        lower(*match.alternatives[i].body, to);
    }
    if (match.otherwise && build_.isReached(targets.back())) {
        build_.continueIn(targets.back());
        lower(*match.otherwise, to);
    }
}

void BodyLowering::bindFields(const Alternative& alternative, Operand value) {
    for (size_t i = 0; i < alternative.fields.size(); ++i) {
        const Variable* field = alternative.fields[i];
        if (!representations_.isUsed(field))
            continue;
        Representation representation = representations_.of(field);
        Type type = typeOf(representation) == Type::Word ? Type::Word : Type::Value;
        bind(field, heldAs(representation, build_.load(type, value, Data::tag(*alternative.constructor), i + 1)));
    }
}

void BodyLowering::dispatchConstants(const Case& match, Operand value, const std::vector<BlockId>& targets) {
    bool isChar = std::holds_alternative<Char>(match.alternatives.front().constant);
    // Without their tags, many neighbouring constants make a dense table.
    unsigned tagWidth = isChar ? runtime::immediateShift : 1;
    unsigned shift = match.alternatives.size() > longestChainOfTests ? tagWidth : 0;
    std::vector<Operand> operands{shift ? build_.word(Opcode::ShiftSigned, value, shift) : value};
    std::vector<BlockId> blocks{targets.back()};
    for (size_t i = 0; i < match.alternatives.size(); ++i) {
        const Constant& constant = match.alternatives[i].constant;
        runtime::Value tagged = isChar ? runtime::Value::ofChar(std::get<Char>(constant).code)
                                       : runtime::Value::ofInt(std::get<int64_t>(constant));
        operands.push_back(Operand::ofWord(int64_t(tagged.bits) >> shift));
        blocks.push_back(targets[i]);
    }
    build_.end(Opcode::Switch, std::move(operands), std::move(blocks));
}

void BodyLowering::dispatchConstructors(const Case& match, Operand value, const std::vector<BlockId>& targets) {
    const std::vector<Alternative>& alternatives = match.alternatives;
    const std::vector<Constructor>& all = alternatives.front().constructor->type->constructors;
    size_t tests = alternatives.size() - !match.otherwise;
    if (tests > longestChainOfTests)
        return switchOnPosition(match, value, targets);
    size_t withFields = std::ranges::count_if(all, &Constructor::arity);
    for (size_t i = 0; i < tests; ++i) {
        const Constructor& tested = *alternatives[i].constructor;
        if (tested.arity() > 0 && withFields > 2 && Data::tag(tested) == runtime::LaterTag)
            return switchOnPosition(match, value, targets);
    }
    for (size_t i = 0; i < tests; ++i) {
        const Constructor& tested = *alternatives[i].constructor;
        Operand fits;
        if (tested.arity() == 0)
            fits = build_.flag(Opcode::Equal, value, data_.constant(tested).bits);
        else if (all.size() == 2 && withFields == 1)
            fits = build_.flag(Opcode::NotEqual, value, data_.constant(all[1 - tested.position]).bits);
        else
            fits = build_.flag(Opcode::Equal, build_.word(Opcode::And, value, runtime::TagMask), Data::tag(tested));
        build_.leaveIf(fits, targets[i]);
    }
    build_.end(Opcode::Jump, {}, {targets.back()});
}

void BodyLowering::switchOnPosition(const Case& match, Operand value, const std::vector<BlockId>& targets) {
    auto switchAmong = [&](bool withFields) {
        Operand shifted;
        if (withFields) {
            Operand object = build_.word(Opcode::And, value, ~runtime::Word(runtime::TagMask));
            Operand header = build_.compute(Opcode::Load, Type::Word, {object});
            shifted = build_.word(Opcode::ShiftRight, header, runtime::headerPositionShift);
        } else {
            shifted = build_.word(Opcode::ShiftRight, value, runtime::immediateShift);
        }
        std::vector<Operand> operands{build_.word(Opcode::And, shifted, runtime::positionMask)};
        std::vector<BlockId> blocks{targets.back()};
        for (size_t i = 0; i < match.alternatives.size(); ++i) {
            const Constructor& constructor = *match.alternatives[i].constructor;
            if ((constructor.arity() > 0) == withFields) {
                operands.push_back(Operand::ofWord(constructor.position));
                blocks.push_back(targets[i]);
            }
        }
        if (match.otherwise)
            return build_.end(Opcode::Switch, std::move(operands), std::move(blocks));
        blocks.front() = build_.newBlock();
        build_.end(Opcode::Switch, std::move(operands), blocks);
        build_.continueIn(blocks.front());
        build_.end(Opcode::Unreachable, {});
    };
    const std::vector<Constructor>& all = match.alternatives.front().constructor->type->constructors;
    size_t withFields = std::ranges::count_if(all, &Constructor::arity);
    if (withFields == 0 || withFields == all.size())
        return switchAmong(withFields > 0);
    BlockId constants = build_.newBlock();
    Operand tag = build_.word(Opcode::And, value, runtime::TagMask);
    build_.leaveIf(build_.flag(Opcode::Equal, tag, runtime::ImmediateTag), constants);
    switchAmong(true);
    build_.continueIn(constants);
    switchAmong(false);
}

} // namespace lazuli::mcode
