// Clauses are tried one by one, each from the left. A decision tree would be quicker, but a match that has to wait must
// still hold its subjects, as far as they have been evaluated.
#include "mcode/open/lowering.h"

#include <algorithm>

namespace lazuli::mcode::open {

using namespace core;

struct BodyLowering::Choice {
    const Expr& source;
    Variables used; // by the clauses
    uint32_t clause = 0;
    // The subjects, and the first clause that is left: those up to a guard that was false are gone for good.
    Operands state;
    BlockId next = 0;    // takes the state
    BlockId waiting = 0; // takes the state, and what is waited for
    Received bindings;

    Operands stateAnd(Operand blocker) const {
        Operands arguments = state;
        arguments.push_back(blocker);
        return arguments;
    }
};

void BodyLowering::lowerMatch(const Match& match, const Destination& to) {
    const Expr& subject = *match.subject;
    if (rules_.strategy == Strategy::Value) {
        Site site{Site::Kind::Clauses, &match, 0, shared_.free.of(match.clauses)};
        return lowerClauses(match, evaluateArguments({&match.subject, 1}, site, to), to);
    }
    lowerClauses(match, {match.clauses.front().patterns.front()->tests() ? evaluate(subject) : delay(subject)}, to);
}

void BodyLowering::lowerClauses(const Expr& source, Operands subjects, const Destination& to) {
    bool isFunction = source.is<Equations>();
    const std::vector<Clause>& clauses = isFunction ? source.to<Equations>().clauses : source.to<Match>().clauses;
    bool costs = isFunction || rules_.countsAll();
    size_t count = subjects.size();
    Choice choice{source, shared_.free.of(clauses), 0, std::move(subjects)};
    choice.state.push_back(intOperand(0));
    choice.waiting = newBlock(count + 2);

    for (; choice.clause < clauses.size(); ++choice.clause) {
        const Clause& clause = clauses[choice.clause];
        choice.next = newBlock(count + 1);
        choice.bindings.clear();
        for (size_t i = 0; i < count; ++i)
            test(*clause.patterns[i], choice.state[i], choice, &choice.state[i]);
        if (costs && !clause.guard)
            spend(1, choice.waiting, choice.stateAnd(intOperand(choice.clause)));
        if (rules_.strategy != Strategy::Name)
            receive(choice.bindings);
        if (clause.guard)
            lowerGuard(clause, choice, to);
        else
            lower(*clause.body, to);
        if (!build_.isReached(choice.next))
            break;
        build_.continueIn(choice.next);
        choice.state = parametersOf(choice.next, count + 1);
    }
    if (choice.clause == clauses.size()) {
        if (costs)
            spend(1, choice.waiting, choice.stateAnd(intOperand(choice.clause)));
        build_.end(Opcode::Jump, choice.stateAnd(intOperand(NoClauseFits)), {choice.waiting});
    }

    if (!build_.isReached(choice.waiting))
        return;
    build_.continueIn(choice.waiting);
    Operands operands = parametersOf(choice.waiting, count);
    if (isFunction)
        operands.insert(operands.begin(), self_);
    wait({Site::Kind::Clauses, &source, 0, choice.used}, build_.parameter(choice.waiting, count), operands,
         build_.parameter(choice.waiting, count + 1), to);
}

// `subject` is where the value is kept, if it is a whole one.
void BodyLowering::test(const Pattern& pattern, Operand value, Choice& choice, Operand* subject) {
    // By name, parts are not updated, so the subject is replaced by a copy in which they have been evaluated.
    if (subject && rules_.strategy == Strategy::Name && std::ranges::any_of(pattern.fields, &Pattern::tests)) {
        Operand site = intOperand(shared_.addSite({.kind = Site::Kind::Pattern, .pattern = &pattern}));
        value = callEngine("lz_open_examine", {value, site});
    } else if (pattern.tests()) {
        value = evaluate(value);
    }
    if (subject)
        *subject = value;
    if (pattern.variable)
        choice.bindings.emplace_back(pattern.variable, shared_.bound[pattern.variable].value = value);
    if (!pattern.tests())
        return;

    const Constructor* constructor = pattern.constructor;
    BlockId fits = newBlock(0), misses = newBlock(0);
    Operand expected = constructor ? shared_.constant(*constructor) : literal(*pattern.constant);
    if (pattern.fields.empty()) {
        build_.end(Opcode::Branch, {build_.flag(Opcode::Equal, value, expected)}, {fits, misses});
    } else {
        BlockId isData = newBlock(0);
        build_.end(Opcode::Branch, {hasTag(value, runtime::LaterTag)}, {isData, misses});
        build_.continueIn(isData);
        Operand header = build_.load(Type::Word, value, runtime::LaterTag, 0);
        build_.end(Opcode::Branch, {build_.flag(Opcode::Equal, header, shared_.header(*constructor))}, {fits, misses});
    }

    // Another value of the same type leads to the next clause.
    build_.continueIn(misses);
    if (!constructor || constructor->type->constructors.size() > 1) {
        Operand foreign =
            rules_.typed ? hasTag(value, runtime::FirstTag)
                         : build_.flag(Opcode::Equal, callEngine("lz_open_alike", {value, expected}, Type::Word), 0);
        jumpIf(foreign, choice.waiting, choice.stateAnd(value));
        build_.end(Opcode::Jump, choice.state, {choice.next});
    } else {
        build_.end(Opcode::Jump, choice.stateAnd(value), {choice.waiting});
    }

    build_.continueIn(fits);
    for (size_t i = 0; i < pattern.fields.size(); ++i)
        if (const Pattern& field = *pattern.fields[i]; field.variable || field.tests())
            test(field, build_.load(Type::Value, value, runtime::LaterTag, 2 + i), choice, nullptr);
}

void BodyLowering::lowerGuard(const Clause& clause, Choice& choice, const Destination& to) {
    bool isFunction = choice.source.is<Equations>();
    Operand truth = evaluate(*clause.guard);
    choice.state.back() = intOperand(choice.clause + 1);
    jumpIf(build_.flag(Opcode::Equal, truth, runtime::Value::ofBool(false).bits), choice.next, choice.state);
    BlockId waiting = newBlock(1);
    jumpIf(hasTag(truth, runtime::FirstTag), waiting, {truth});
    if (isFunction || rules_.countsAll())
        spend(1, waiting, {intOperand(choice.clause)});
    lower(*clause.body, to);

    build_.continueIn(waiting);
    Operands operands{truth};
    operands.insert(operands.end(), choice.state.begin(), choice.state.end() - 1);
    Variables used = shared_.free.united(choice.used, shared_.free.of(*clause.body));
    wait({Site::Kind::Guard, &choice.source, 0, used, choice.clause}, {}, operands, build_.parameter(waiting, 0), to);
}

} // namespace lazuli::mcode::open
