#include "reduce/engine/normaliser.h"

#include "reduce/engine/entry_points.h"
#include "terms/shared_rules.h"

#include <ranges>

namespace lazuli::reduce {

using Ending = Outcome::Ending;

void Normaliser::run(Mutator& mutator) {
    deferred_ = &mutator.root(runtime::nil);
    Value value = session_.start(mutator);
    mutator.root(value);
    tasks_.push_back({Task::Reduce, true, &outcome_.program});
    for (size_t visits = 1; !tasks_.empty() && outcome_.ending != Ending::Failed; ++visits) {
        if (visits % visitsBetweenPolls == 0) {
            session_.budget.poll();
            session_.checkMemory(tasks_.size() * sizeof(Task));
        }
        Task task = tasks_.back();
        tasks_.pop_back();
        if (task.kind != Task::Reduce) {
            leave(task, mutator.pop());
        } else if (session_.halted()) {
            defer(mutator, mutator.pop(), task.place);
        } else {
            value = mutator.evaluate(mutator.pop());
            visit(mutator, value, task.place);
        }
    }
    if (outcome_.ending != Ending::Failed)
        finish();
}

void Normaliser::keepIn(runtime::Snapshot& snapshot) {
    tasks_.forEachRegion([&](void* address, size_t bytes) { snapshot.keep(address, bytes); });
    snapshot.keep(unshared_);
    snapshot.keep(depth_);
}

void Normaliser::visit(Mutator& mutator, Value value, Term** place) {
    Status status = statusOf(value);
    if (status == Status::Failed && depth_ == 0)
        return report(mutator, faultOf(value));
    unshared_ += status == Status::Failed;
    if (isAborted(status))
        return defer(mutator, value, place);
    *place = readAtom(session_, value);
    if (const Session::Reading* reading = *place ? nullptr : session_.readingOf(value))
        *place = reading->term;
    if (*place)
        return;
    if (isApplicable(value) && status == Status::Value) {
        if (goUnder(mutator, value, place))
            return;
        if (closureOf(value).second == 0)
            return defer(mutator, value, place);
    }

    gaps_.clear();
    *place = readNode(session_, value, gaps_);
    session_.giveNote(**place, value.field(0));
    session_.addReading(value, *place);
    mutator.root(value);
    tasks_.push_back({Task::LeaveNode, true, nullptr, unsharedWork()});
    for (bool reduced : {true, false}) {
        for (const Gap& gap : std::views::reverse(gaps_)) {
            if (gap.reduced == reduced)
                mutator.root(gap.value);
            if (gap.reduced && reduced)
                tasks_.push_back({Task::Reduce, true, gap.place});
        }
    }
    for (const Gap& gap : gaps_)
        if (!gap.reduced)
            defer(mutator, mutator.pop(), gap.place);
}

// False for a function that is not gone under.
bool Normaliser::goUnder(Mutator& mutator, Value value, Term** place) {
    Task leaving{Task::LeaveFunction, false, place, unsharedWork(), session_.budget.steps()};
    auto [closure, held] = closureOf(value);
    const core::Expr& source = *session_.code.sites[traitsOf(closure).site].source;
    const auto* lambda = source.as<core::Lambda>();
    bool again = session_.readingOf(value);
    if (lambda && !lambda->isOperator)
        if (std::optional<core::Step> refused = session_.payToEnter(*lambda, held, again, mutator.roots))
            return defer(mutator, session_.refuse(value, *refused), place), true;
    missing_ = missingParameters(source, held);
    if (missing_.empty())
        return false;

    Value& function = mutator.root(value);
    uint64_t time = session_.tick();
    Term** body = place;
    for (const core::Pattern& model : missing_) {
        auto [entered, argument] = outcome_.terms.enter(model, time);
        pushArgument(mutator, argument);
        *body = entered;
        body = &(*entered)[1];
    }
    bool isPlain = !again && isPlainLambda(source, held, session_.code.rules.count);
    if (isPlain && !lambda)
        session_.budget.refund(1);
    if (!nameOf(source).empty() && nameOf(source) == session_.code.rules.watched)
        session_.budget.overlookNextCall();
    Value result = call(mutator, function);

    // Where the step to choose an equation is refused, the function is left as it was.
    if (!lambda && !isPlain && result == *session_.redex && session_.budget.steps() == leaving.steps) {
        Value frame = result.field(1);
        if (session_.siteOf(frame).kind == Site::Kind::Clauses && frame.field(mcode::open::FrameNumber) == Value())
            return defer(mutator, *session_.redex = mutator.pop(), place), true;
    }
    if (isPlain) {
        // A definition stays what it is, since it is known by its name.
        const core::Variable* binder = session_.binderIn(*session_.noteOf(function));
        leaving.kind = Task::LeavePlainLambda;
        leaving.mayKeep = lambda && !(binder && binder->global);
        session_.addReading(function, nullptr);
    }
    tasks_.push_back(leaving);
    ++depth_;
    mutator.root(result);
    tasks_.push_back({Task::Reduce, true, body});
    return true;
}

// A variable, or a constructor of such arguments.
void Normaliser::pushArgument(Mutator& mutator, Term* argument) {
    if (argument->kind == Term::Kind::Variable) {
        mutator.reserve(3);
        mutator.root(mutator.make(runtime::FirstTag, runtime::headerOf(variableInfo(false).info),
                                  mcode::open::neverNoted, hide(argument)));
        return;
    }
    for (Term* field : argument->parts())
        pushArgument(mutator, field);
    Value constant = session_.code.constantOf(*argument->constructor);
    if (argument->size == 0) {
        mutator.root(constant);
        return;
    }
    mutator.reserve(2 + argument->size);
    mutator.roots -= argument->size;
    Value made =
        mutator.make(runtime::LaterTag, runtime::constructorHeader(familyOf(constant), 0, 1 + argument->size), noNote);
    for (size_t i = 0; i < argument->size; ++i)
        *mutator.heap++ = mutator.roots[i].bits;
    mutator.root(made);
}

// Work under a λ is not shared, and by name none is. So an object keeps its normal form, for a cycle to end in and for
// later visits to reuse, only if no such work went into it.
void Normaliser::leave(const Task& task, Value value) {
    if (task.kind != Task::LeaveNode) {
        --depth_;
        unshared_ += session_.budget.steps() != task.steps;
    }
    if (task.kind == Task::LeaveFunction)
        return;
    if (!task.mayKeep || unsharedWork() != task.unsharedWork)
        session_.dropReading(value);
    else if (task.kind == Task::LeavePlainLambda)
        session_.readingOf(value)->term = *task.place;
}

void Normaliser::defer(Mutator& mutator, Value value, Term** place) {
    mutator.root(value);
    mutator.reserve(4);
    *deferred_ = mutator.make(runtime::LaterTag, consHeader, hide(place), mutator.pop(), *deferred_);
}

void Normaliser::report(Mutator& mutator, Value fault) {
    outcome_.ending = Ending::Failed;
    outcome_.steps = session_.budget.steps();
    outcome_.program = nullptr;
    outcome_.failedAt = *reveal<Span>(fault.field(FaultSpan));
    outcome_.failedItself = Fault(fault.field(FaultKind).toInt()) == Fault::Itself;
    session_.budget.extend(messageSteps);
    for (Value& rest = mutator.root(fault.field(FaultMessage)); (rest = mutator.evaluate(rest)) != runtime::nil;
         rest = partOf(rest, 1)) {
        Value letter = isApplicable(rest) ? rest : mutator.evaluate(partOf(rest, 0));
        if (isApplicable(letter) || outcome_.failure.size() == longestMessage) {
            outcome_.failure += "...";
            break;
        }
        outcome_.failure += char(letter.payload());
    }
}

void Normaliser::finish() {
    outcome_.ending = session_.budget.closed().value_or(Ending::Normal);
    outcome_.steps = session_.budget.steps();
    gaps_.clear();
    for (Value rest = *deferred_; rest != runtime::nil; rest = rest.field(2))
        gaps_.push_back({rest.field(1), const_cast<Term**>(reveal<Term*>(rest.field(0))), false});
    if (!session_.redex->isInt())
        gaps_.push_back({*session_.redex, const_cast<Term**>(&outcome_.redex), false});
    readAll(session_, gaps_);

    std::vector<Term*> links;
    bool mayHaveParts = false;
    for (size_t i = 0; i < session_.readings.size(); ++i) {
        auto [note, term] = session_.readings[i];
        if (term)
            session_.giveNote(*term, note);
        if (term && term->kind == Term::Kind::Link)
            links.push_back(term);
        mayHaveParts |= term && term->kind == Term::Kind::Part;
    }
    for (Term* link : links)
        inheritBinder(*follow(link), *link);
    if (mayHaveParts)
        resolveParts(outcome_.program, outcome_.terms);
}

} // namespace lazuli::reduce
