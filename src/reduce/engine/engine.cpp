#include "reduce/engine.h"

#include "reduce/engine/entry_points.h"
#include "reduce/engine/measure.h"
#include "reduce/engine/normaliser.h"
#include "reduce/lists.h"

namespace lazuli::reduce {
namespace {

Value makeVariable(Mutator& mutator) {
    mutator.reserve(3);
    return mutator.make(runtime::FirstTag, runtime::headerOf(variableInfo(session->code.bare).info),
                        mcode::open::neverNoted, Value());
}

// Untyped programs fail only with the engine's own messages, which need no evaluation.
const Value* partsOfApplication(Value value) {
    if (statusOf(value) == Status::Failed)
        runtime::stop(nullptr, "%s", textOf(faultOf(value).field(FaultMessage)).c_str());
    bool isApplication = isApplicable(value) && traitsOf(value).role == Role::Application;
    return isApplication ? &value.field(!session->code.bare) : nullptr;
}

} // namespace

int execute(const Work& work, const runtime::Options& options) {
    auto body = [](Mutator& mutator, const void* erased) {
        char message[runtime::longestFailure] = "heap exhausted: the system has no more memory";
        try {
            (*static_cast<const Work*>(erased))(mutator);
            return;
        } catch (const std::bad_alloc&) { // NOLINT(bugprone-empty-catch): `stop` never returns, so it comes after
        } catch (const std::exception& failure) {
            snprintf(message, sizeof message, "%s", failure.what());
        }
        runtime::stop(nullptr, "%s", message);
    };
    return runtime::execute(body, &work, options);
}

Outcome normalise(const mcode::open::Code& code, const runtime::Program& program, const Limits& limits, bool stress) {
    Session run(code, program, limits);
    Normaliser normaliser(run);
    char failure[runtime::longestFailure] = "";
    runtime::Options options{.maxHeap = limits.maxHeap, .maxStack = limits.maxStack, .stress = stress};
    options.takesInterrupts = !limits.goOn;
    options.failure = failure;
    int status =
        execute([&](Mutator& mutator) { code.bare ? measure(run, mutator) : normaliser.run(mutator); }, options);

    Outcome& outcome = run.outcome;
    if (status == runtime::Failed) {
        outcome = {.ending = Outcome::Ending::Failed, .steps = run.budget.steps(), .failure = failure};
    } else if (status == runtime::Interrupted) {
        outcome = {.ending = run.budget.closed().value_or(Outcome::Ending::Budget),
                   .steps = run.budget.steps(),
                   .size = outcome.size.value_or(0)};
    } else if (code.bare) {
        outcome.steps = run.budget.steps();
    }
    return std::move(outcome);
}

int runAsFilter(const mcode::open::Code& code, const runtime::Program& program, bool bytes, std::string_view before,
                const runtime::Options& options) {
    Limits limits;
    Session run(code, program, limits);
    Calculus calculus{apply, appliers(code.bare)[1], makeVariable, partsOfApplication};
    return execute([&](Mutator& mutator) { filter(calculus, mutator, run.start(mutator), bytes, before); }, options);
}

} // namespace lazuli::reduce
