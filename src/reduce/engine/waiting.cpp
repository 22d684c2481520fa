// Terms that cannot go on, and the thunks that the engine makes by itself.
#include "reduce/engine/entry_points.h"
#include "reduce/engine/session.h"
#include "terms/shared_rules.h"

namespace lazuli::reduce {
namespace {

using core::Step;
using mcode::open::FrameNumber;
using runtime::LaterTag;

Step refusedStep(const Site& site, uint32_t choice) {
    switch (site.source->kind) {
    case core::ExprKind::If: return {Step::Kind::Branch, site.source, choice};
    case core::ExprKind::Let: return {Step::Kind::Let, site.source};
    case core::ExprKind::Primitive: return {Step::Kind::Primitive, site.source};
    default: return {Step::Kind::Clause, site.source, choice};
    }
}

Value makeFrame(Mutator& mutator, Value site, Value operand) {
    mutator.root(operand);
    mutator.reserve(5);
    return mutator.make(LaterTag, runtime::constructorHeader(runtime::TupleFamily, 0, 4), noNote, site, Value(),
                        mutator.pop());
}

// Each of these thunks has a note and two more fields. `Compute` is given those as roots, and may give a thunk.
template <Value (*Compute)(Mutator&, Value&, Value&)>
LAZULI_CODE Result thunkCode(Word* heap, Value* roots, Value self) {
    Mutator mutator{heap, roots};
    Value& thunk = mutator.root(self);
    Value& first = mutator.root(self.field(1));
    Value& second = mutator.root(self.field(2));
    if (!session->byName())
        runtime::blackHole(self);
    Value value = Compute(mutator, first, second);
    if (session->byName()) {
        value = mutator.evaluate(value);
        return mutator.result(value);
    }
    inherit(nullptr, nullptr, thunk, value);
    LAZULI_TAKE_EXIT(mutator.heap, roots, runtime::redirect(thunk, value));
}

Value applyLater(Mutator& mutator, Value& function, Value& argument) {
    Value evaluated = mutator.evaluate(function);
    return apply(mutator, evaluated, argument);
}

Value selectPart(Mutator& mutator, Value& matcher, Value& site) {
    matcher = mutator.evaluate(matcher);
    if (statusOf(matcher) == Status::Value)
        return partOf(matcher, session->code.sites[site.toInt()].index);
    Value frame = makeFrame(mutator, site, matcher);
    return mutator.take(wait(mutator.heap, mutator.roots, frame, matcher));
}

constexpr ThunkInfo applicationThunk = thunkInfo(thunkCode<applyLater>, 3, Role::Application);

} // namespace

constinit const ThunkInfo partInfo = thunkInfo(thunkCode<selectPart>, 3, Role::Part);
constinit const ThunkInfo loopInfo = thunkInfo(blackHole, 1, Role::Loop);

Value makeApplication(Mutator& mutator, Value function, Value argument) {
    mutator.root(function);
    mutator.root(argument);
    mutator.reserve(4);
    mutator.roots -= 2;
    return mutator.make(runtime::ThunkTag, runtime::headerOf(applicationThunk.info), noNote, mutator.roots[0],
                        mutator.roots[1]);
}

Value makeFailure(Mutator& mutator, Value frame, const Span& span, Fault kind, Value message) {
    mutator.root(frame);
    mutator.root(message);
    mutator.reserve(4);
    Value fault = mutator.make(LaterTag, runtime::constructorHeader(runtime::TupleFamily, 0, 3), hide(&span),
                               Value::ofInt(int64_t(kind)), mutator.pop());
    return makeWaiting(mutator, mutator.pop(), Status::Failed, fault);
}

Value faultOf(Value failed) {
    while (traitsOf(failed).role == Role::Application)
        failed = failed.field(1);
    return failed.field(2);
}

Result wait(Word* heap, Value* roots, Value frame, Value blocker) {
    Mutator mutator{heap, roots};
    const Site& site = session->siteOf(frame);
    Value waiting;
    if (!blocker.isInt()) {
        Status status = std::max(statusOf(blocker), Status::Stuck);
        waiting = makeWaiting(mutator, frame, status, status == Status::Failed ? faultOf(blocker) : Value());
    } else if (blocker.toInt() == mcode::open::NoClauseFits) {
        mutator.root(frame);
        Value message = makeString(mutator, session->hold(noMatchMessage(*site.source)));
        waiting = makeFailure(mutator, mutator.pop(), site.source->span, Fault::Ordinary, message);
    } else {
        waiting = session->refuse(makeWaiting(mutator, frame, Status::Suspended), refusedStep(site, blocker.toInt()));
    }
    return mutator.result(waiting);
}

// By value, an argument is aborted. After a refused step the others are still taken as far as they go for free.
Result abort(Word* heap, Value* roots, Value frame, Value blocker) {
    Mutator mutator{heap, roots};
    const Site& site = session->siteOf(frame);
    Value& held = mutator.root(frame);
    Value& cause = mutator.root(blocker);
    for (size_t i = frame.field(FrameNumber).toInt(); i-- > 0 && statusOf(cause) == Status::Suspended;)
        if (site.evaluates[i])
            mutator.evaluate(operandOf(held, i));
    return wait(mutator.heap, roots, held, cause);
}

// The failure refers to the thunk, which will be updated with whatever comes of it: so it prints as a cycle.
LAZULI_CODE Result blackHole(Word* heap, Value* roots, Value self) {
    static constexpr Span unknown;
    constexpr const char* message = "infinite loop: this value depends on itself";
    if (session->code.bare)
        runtime::stop(nullptr, message);
    Mutator mutator{heap, roots};
    const core::Variable* binder = session->binderIn(*session->noteOf(self));
    mutator.root(makeFrame(mutator, Value::ofInt(mcode::open::blackHoleSite), self));
    Value text = makeString(mutator, message);
    Value failure = makeFailure(mutator, mutator.pop(), binder ? binder->span : unknown, Fault::Fatal, text);
    return mutator.result(failure);
}

} // namespace lazuli::reduce
