// A run of open code.
#include "reduce/engine.h"
#include "reduce/engine/measure.h"
#include "reduce/engine/normaliser.h"

namespace lazuli::reduce {
namespace {

class OpenRun : public Run {
public:
    OpenRun(const mcode::open::Code& code, runtime::LinkedProgram program, const Limits& limits, bool resumable)
        : Run(limits, resumable, program.registers), session_(code, *program.program, registers()),
          normaliser_(session_) {}

private:
    void work(Mutator& mutator) override { session_.code.bare ? measure(session_, mutator) : normaliser_.run(mutator); }

    bool proceed(const Limits& limits, bool pauses) override {
        Session::Activation activation(session_);
        session_.budget.impose(limits, pauses);
        return advance();
    }

    Position position() const override { return session_.budget.position(); }
    Outcome& outcome() override { return session_.outcome; }

    void keepIn(Checkpoint& checkpoint) override {
        session_.keepIn(*checkpoint.memory);
        normaliser_.keepIn(*checkpoint.memory);
    }

    void conclude(const runtime::Report& report) override {
        Outcome& reached = session_.outcome;
        if (report.status != runtime::Done || session_.code.bare)
            reached.steps = session_.budget.steps();
        if (report.status == runtime::Interrupted) {
            reached.ending = session_.budget.closed().value_or(Outcome::Ending::Budget);
            reached.size = reached.size.value_or(0);
            reached.program = nullptr;
        }
    }

    Session session_;
    Normaliser normaliser_;
};

} // namespace

Normalisation normalisationOf(const mcode::open::Code& code, runtime::LinkedProgram program, bool resumable) {
    resumable = resumable && !code.bare;
    return {[&code, program, resumable](const Limits& limits) {
                return std::make_unique<OpenRun>(code, program, limits, resumable);
            },
            resumable};
}

} // namespace lazuli::reduce
