#include "reduce/engine/session.h"

#include "reduce/engine/entry_points.h"
#include "terms/shared_rules.h"

namespace lazuli::reduce {

using mcode::open::binderBits;

constinit thread_local Session* session = nullptr;

Session::Session(const mcode::open::Code& code, const runtime::Program& program, runtime::Registers& registers)
    : code(code), program(program), budget(registers, code.rules.count != core::Count::None) {
    for (const core::Variable* free : code.freeVariables)
        freeVariables.push_back(outcome.terms.variable(free));
    // These notes are all that a run leaves behind in the code.
    for (size_t i = code.freeVariables.size(); i < code.statics.size(); ++i)
        staticValue(i).field(0) = noNote;
    preparePartials(code.bare);
}

Session::Activation::Activation(Session& wanted) : earlier_(std::exchange(session, &wanted)) {}

Session::Activation::~Activation() {
    session = earlier_;
}

void Session::keepIn(runtime::Snapshot& snapshot) {
    snapshot.keep(budget);
    snapshot.keep(clock);
    readings.forEachRegion([&](void* address, size_t bytes) { snapshot.keep(address, bytes); });
    for (size_t i = code.freeVariables.size(); i < code.statics.size(); ++i)
        snapshot.keep(staticValue(i).field(0));
}

Value Session::start(Mutator& mutator) {
    redex = &mutator.root({});
    return mutator.enter(program.main);
}

Value Session::refuse(Value suspended, core::Step step) {
    budget.close(Outcome::Ending::Budget);
    if (redex->isInt()) {
        *redex = suspended;
        outcome.next = step;
    }
    return suspended;
}

std::optional<core::Step> Session::payToEnter(const core::Lambda& lambda, size_t held, bool again, Value* roots) {
    const core::Rules& rules = code.rules;
    if (std::optional<core::Step> step = stepToEnter(lambda, held, again, rules.count); step && !budget.spend(1, roots))
        return step;
    budget.refund(rules.countsAll() ? int64_t(lambda.parameters.size() - held) : 1);
    return std::nullopt;
}

void Session::checkMemory(size_t otherBytes) const {
    if (outcome.terms.bytes() + readings.size() * sizeof(Reading) + otherBytes > runtime::currentMemory().maxHeap)
        runtime::exhaust(Remedy::MoreHeap);
}

void Session::addReading(Value object, Term* term) {
    readings.push_back({object.field(0), term});
    object.field(0) = Value::ofInt(-int64_t(readings.size()));
}

Value* Session::noteOf(Value value) {
    value = runtime::endOfAliases(value);
    if (!value.isPointer() || (value.tag() == runtime::LaterTag && !hasParts(value)))
        return nullptr;
    Reading* reading = readingOf(value);
    return reading ? &reading->note : &value.field(0);
}

const core::Variable* Session::binderIn(Value note) const {
    if (note == noNote || note == mcode::open::neverNoted)
        return nullptr;
    return code.binders[note.toInt() & ((1 << binderBits) - 1)];
}

void Session::giveNote(Term& term, Value note) const {
    if (const core::Variable* binder = binderIn(note); binder && term.size > 0) {
        term.binder = binder;
        term.time = note.toInt() >> binderBits;
    }
}

Result receive(Word* heap, Value*, Value firstBinder, Value a, Value b, Value c) {
    int64_t binder = firstBinder.toInt();
    for (Value value : {a, b, c}) {
        if (Value* note = value.isInt() ? nullptr : session->noteOf(value); note && *note == noNote)
            *note = Value::ofInt(int64_t(session->tick() << binderBits & noNote.toInt()) | binder);
        ++binder;
    }
    return {heap, {}};
}

// A thunk and its value are one node, whose binder is the earlier of theirs.
Result inherit(Word* heap, Value*, Value thunk, Value value) {
    if (Value* note = session->noteOf(value); note && thunk.field(0).toInt() < note->toInt())
        *note = thunk.field(0);
    return {heap, {}};
}

} // namespace lazuli::reduce
