#include "reduce/engine.h"

#include "reduce/binary_io.h"
#include "reduce/engine/entry_points.h"
#include "reduce/engine/session.h"
#include "support/failure.h"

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
        runtime::stop(nullptr, "%s", session->hold(textOf(faultOf(value).field(FaultMessage))).c_str());
    bool isApplication = isApplicable(value) && traitsOf(value).role == Role::Application;
    return isApplication ? &value.field(!session->code.bare) : nullptr;
}

} // namespace

bool start(runtime::Runtime& runtime, const Work& work) {
    return runtime.start([&work](Mutator& mutator) {
        char message[1024] = "heap exhausted: the system has no more memory";
        Remedy remedy = Remedy::None;
        try {
            return work(mutator);
        } catch (const std::bad_alloc&) { // NOLINT(bugprone-empty-catch): `stop` never returns, so it comes after
        } catch (const std::exception& thrown) {
            snprintf(message, sizeof message, "%s", thrown.what());
            if (const auto* failure = dynamic_cast<const Failure*>(&thrown))
                remedy = failure->remedy;
        }
        runtime::stop(remedy, nullptr, "%s", message);
    });
}

void runAsFilter(runtime::Runtime& runtime, const mcode::open::Code& code, const runtime::Program& program, bool bytes,
                 std::string_view before) {
    Limits none;
    Session run(code, program, runtime.registers());
    Session::Activation activation(run);
    run.budget.impose(none, false);
    Calculus calculus{apply, appliers(code.bare)[1], makeVariable, partsOfApplication};
    start(runtime, [&](Mutator& mutator) { filter(calculus, mutator, run.start(mutator), bytes, before); });
}

} // namespace lazuli::reduce
