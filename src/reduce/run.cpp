#include "reduce/run.h"

#include "reduce/engine.h"
#include "terms/traverse.h"

namespace lazuli::reduce {
namespace {

// The part of the normal form that is finished.
void keepTerms(Outcome& outcome, runtime::Snapshot& snapshot) {
    snapshot.keep(outcome.program);
    snapshot.keep(outcome.terms.extent());
    forEachNode(outcome.program, outcome.terms,
                [&](Term& term) { snapshot.keep(&term, sizeof term + term.parts().size_bytes()); });
}

} // namespace

Run::Run(const Limits& limits, bool resumable, runtime::Registers* registers)
    : runtime_(
          host_,
          {.memory = {limits.maxHeap, limits.maxStack, limits.stress}, .compact = resumable, .registers = registers}) {}

bool Run::advance() {
    if (work_)
        return runtime_.resume();
    work_ = [this](runtime::Mutator& mutator) { work(mutator); };
    return start(runtime_, work_);
}

Outcome& Run::toEnd(const Limits& limits) {
    proceed(limits, false);
    return result();
}

// After a long way, there is a checkpoint a little short of the stop too.
Outcome& Run::toStop(const Limits& limits) {
    Limits nearly = limits;
    nearly.steps -= std::min(limits.steps, Checkpoints::leastGap);
    bool isLong = nearly.steps > position().steps + Checkpoints::leastGap;
    if ((isLong && !toCheckpoint(nearly)) || !toCheckpoint(limits))
        return result();
    outcome().terms.beginScratch();
    return toEnd(limits);
}

bool Run::toCheckpoint(const Limits& limits) {
    if (proceed(limits, true))
        return false;
    Checkpoint checkpoint{position(),
                          std::make_unique<runtime::Snapshot>(runtime_, runtime_.options.memory.maxHeap / 2)};
    keepTerms(outcome(), *checkpoint.memory);
    keepIn(checkpoint);
    checkpoints_.add(std::move(checkpoint));
    return true;
}

bool Run::rewindWithin(const Limits& limits) {
    const Checkpoint* checkpoint = checkpoints_.latestWithin(limits);
    if (!checkpoint)
        return false;
    outcome() = {.terms = std::move(outcome().terms)};
    outcome().terms.dropScratch();
    checkpoint->memory->restore();
    if (checkpoint->restoreObjects)
        checkpoint->restoreObjects();
    return true;
}

Outcome& Run::result() {
    const runtime::Report& report = runtime_.report();
    conclude(report);
    Outcome& reached = outcome();
    if (report.fault)
        reached = {.ending = Outcome::Ending::Failed,
                   .steps = reached.steps,
                   .terms = std::move(reached.terms),
                   .failure = std::string(report.fault->message),
                   .remedy = report.fault->remedy};
    return reached;
}

Outcome& Normalisation::reduce(const Limits& limits) {
    if (!run_ || !run_->rewindWithin(limits)) {
        run_.reset();
        last_ = {};
        run_ = begin_(limits);
    }
    Outcome& outcome = resumable_ ? run_->toStop(limits) : run_->toEnd(limits);
    statistics_ = run_->statistics();
    if (resumable_)
        return outcome;
    // The printer has more use for the memory than the heap has.
    last_ = std::move(outcome);
    run_.reset();
    return last_;
}

} // namespace lazuli::reduce
