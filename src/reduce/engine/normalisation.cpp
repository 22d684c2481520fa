// Stopping a program takes it apart: its stack unwinds into the heap, and the heap is read back. So a run that is to go
// on afterwards is copied just before that, and the copy is put back for the next move.
#include "reduce/engine.h"
#include "reduce/engine/checkpoints.h"
#include "reduce/engine/measure.h"
#include "reduce/engine/normaliser.h"

namespace lazuli::reduce {

class Normalisation::Run {
public:
    Run(const mcode::open::Code& code, runtime::LinkedProgram program, const Limits& limits, bool resumable)
        : runtime_(host_, {.memory = memoryFor(limits), .compact = resumable, .registers = program.registers}),
          session_(code, *program.program, runtime_.registers()), normaliser_(session_) {}

    // False if the run has passed these limits for good.
    bool rewindWithin(const Limits& limits) {
        const Checkpoint* checkpoint = checkpoints_.latestWithin(limits);
        if (checkpoint) {
            session_.forgetStop();
            checkpoint->memory->restore();
        }
        return checkpoint;
    }

    Outcome& toEnd(const Limits& limits) {
        proceed(limits, false);
        return conclude();
    }

    // After a long way, there is a checkpoint a little short of the stop too.
    Outcome& toStop(const Limits& limits) {
        Limits nearly = limits;
        nearly.steps -= std::min(limits.steps, Checkpoints::leastGap);
        bool isLong = nearly.steps > session_.budget.steps() + Checkpoints::leastGap;
        if ((isLong && !toCheckpoint(nearly)) || !toCheckpoint(limits))
            return conclude();
        session_.outcome.terms.beginScratch();
        return toEnd(limits);
    }

    const runtime::HeapStatistics& statistics() const { return runtime_.report().heap; }

private:
    // Says whether the run has ended.
    bool proceed(const Limits& limits, bool pauses) {
        Session::Activation activation(session_);
        session_.budget.impose(limits, pauses);
        return std::exchange(started_, true) ? runtime_.resume() : start(runtime_, work_);
    }

    bool toCheckpoint(const Limits& limits) {
        if (proceed(limits, true))
            return false;
        auto memory = std::make_unique<runtime::Snapshot>(runtime_, runtime_.options.memory.maxHeap / 2);
        session_.keepIn(*memory);
        normaliser_.keepIn(*memory);
        checkpoints_.add({session_.budget.position(), std::move(memory)});
        return true;
    }

    Outcome& conclude() {
        Outcome& outcome = session_.outcome;
        const runtime::Report& report = runtime_.report();
        if (report.status != runtime::Done || session_.code.bare)
            outcome.steps = session_.budget.steps();
        if (report.fault) {
            takeFault(outcome, *report.fault);
        } else if (report.status == runtime::Interrupted) {
            outcome.ending = session_.budget.closed().value_or(Outcome::Ending::Budget);
            outcome.size = outcome.size.value_or(0);
            outcome.program = nullptr;
        }
        return outcome;
    }

    runtime::EmptyHost host_;
    runtime::Runtime runtime_;
    Session session_;
    Normaliser normaliser_;
    Work work_ = [this](Mutator& mutator) {
        session_.code.bare ? measure(session_, mutator) : normaliser_.run(mutator);
    };
    bool started_ = false;
    Checkpoints checkpoints_;
};

Normalisation::Normalisation(const mcode::open::Code& code, runtime::LinkedProgram program, bool resumable)
    : code_(code), program_(program), resumable_(resumable && !code.bare) {}

Normalisation::~Normalisation() = default;

Outcome& Normalisation::reduce(const Limits& limits) {
    if (!run_ || !run_->rewindWithin(limits)) {
        run_.reset();
        last_ = {};
        run_ = std::make_unique<Run>(code_, program_, limits, resumable_);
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
