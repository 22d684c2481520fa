// Reduction that can be stopped and taken up again, for any engine on the runtime's heap.
//
// Stopping a program takes it apart: its stack unwinds into the heap, and the heap is read back. So a run that is to go
// on afterwards *pauses* before it would first be refused a step. Up to there it has done nothing that depends on the
// limits. It is copied, and the copy is put back for the next move.
#pragma once

#include "reduce/checkpoints.h"

namespace lazuli::reduce {

// One run, from the start of a program. It stays with the thread that first uses it.
class Run {
public:
    virtual ~Run() = default;

    // Each gives a result that lasts until the next call. Only `toStop` leaves a way to go on.
    terms::Outcome& toEnd(const terms::Limits& limits);
    terms::Outcome& toStop(const terms::Limits& limits);
    // False if the run has passed these limits for good.
    bool rewindWithin(const terms::Limits& limits);

    const runtime::HeapStatistics& statistics() const { return runtime_.report().heap; }

protected:
    Run(const terms::Limits& limits, bool resumable, runtime::Registers* registers = nullptr);

    // All that the engine does, on the program's stack.
    virtual void work(runtime::Mutator& mutator) = 0;
    // Puts the engine under these limits, and gives what `advance` does.
    virtual bool proceed(const terms::Limits& limits, bool pauses) = 0;
    virtual Position position() const = 0;
    // Adds what the engine may change outside the runtime, but for the outcome.
    virtual void keepIn(Checkpoint& checkpoint) = 0;
    virtual terms::Outcome& outcome() = 0;
    // Completes the outcome of a run that has ended.
    virtual void conclude(const runtime::Report&) {}

    // Starts or resumes `work`, and says whether it has ended.
    bool advance();
    runtime::Registers& registers() { return runtime_.registers(); }

private:
    bool toCheckpoint(const terms::Limits& limits);
    terms::Outcome& result();

    runtime::EmptyHost host_;
    runtime::Runtime runtime_;
    std::function<void(runtime::Mutator&)> work_; // once it has started
    Checkpoints checkpoints_;
};

// The way of one program towards its normal form.
class Normalisation {
public:
    using Beginning = std::function<std::unique_ptr<Run>(const terms::Limits&)>;

    // One that is `resumable` keeps checkpoints.
    Normalisation(Beginning begin, bool resumable) : begin_(std::move(begin)), resumable_(resumable) {}

    // What the limits make of the whole program, whatever has been asked before. It goes on from the latest checkpoint
    // that lies within them. The result lasts until the next call.
    terms::Outcome& reduce(const terms::Limits& limits);

    const runtime::HeapStatistics& statistics() const { return statistics_; }

private:
    Beginning begin_;
    bool resumable_;
    std::unique_ptr<Run> run_;
    terms::Outcome last_;
    runtime::HeapStatistics statistics_;
};

} // namespace lazuli::reduce
