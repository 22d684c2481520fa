#include "runtime/evaluation/failure.h"

#include "runtime/evaluation/thunk.h"
#include "runtime/io/print.h"
#include "runtime/primitives/text.h"
#include "runtime/runtime.h"

#include <csetjmp>
#include <utility>

namespace lazuli::runtime {

// A `catch` under evaluation. Its first root is where a failure leaves the message, and `heap` where it leaves that.
struct Handler {
    Handler* outer;
    Value* roots;
    Word* volatile heap;
    jmp_buf resume;
    Value* tops[Stacks::mostRootStacks]; // of an abstract machine's stacks
};

namespace {

[[noreturn]] void raiseFailure(Mutator& mutator, Value message, Site site);

// A thunk that fails again: its fields are the message and the site.
LAZULI_CODE Result failAgain(Word* heap, Value* roots, Value self) {
    Mutator mutator{heap, roots};
    raiseFailure(mutator, self.field(0), reinterpret_cast<Site>(self.field(1).bits));
}
constexpr Info failedInfo = thunkInfo(failAgain, 3, 1);

// A black hole is live in its own frame, and knows where that frame is; that tells it from one that is merely
// referred to, and is under evaluation outside the `catch`.
bool wasEnteredAbove(Value value, const Value* base) {
    return isBlackHole(value) && value.field(0).bits >= reinterpret_cast<Word>(base);
}

// Should the message fail in turn, that failure's follows what there is of it.
[[noreturn]] void failItself(Mutator& mutator, Value message) {
    Runtime& runtime = current();
    runtime.standardOutput.close();
    if (std::exchange(runtime.isFailing, true))
        runtime.messageOutput.write("Fail:");
    print(mutator, message, runtime.messageOutput);
    runtime.messageOutput.close();
    runtime.fail({.itself = true}, nullptr);
}

// With no site, the failure is the program's own `fail`.
void raiseFailure(Mutator& mutator, Value message, Site site) {
    Handler* innermost = current().innermostCatch;
    if (!innermost && site)
        stop(site, "%s", readText(mutator, message).data());
    if (!innermost)
        failItself(mutator, message);

    Value& kept = innermost->roots[0] = message;
    mutator.reserve(3);
    Value failed = mutator.make(ThunkTag, headerOf(failedInfo), kept, reinterpret_cast<Word>(site));
    auto failBlackHoles = [=](const Value* from, const Value* to) {
        for (const Value* slot = from; slot < to; ++slot)
            if (Value thunk = endOfAliases(*slot); wasEnteredAbove(thunk, innermost->roots + 1))
                alias(thunk, failed);
    };
    failBlackHoles(innermost->roots + 1, mutator.roots);
    for (size_t i = 1; i < currentStacks().roots().size(); ++i)
        failBlackHoles(innermost->tops[i], currentStacks().roots()[i].top);
    innermost->heap = mutator.heap;
    _longjmp(innermost->resume, 1);
}

} // namespace

// A program without `catch` passes no heap or roots to this, and none are needed.
void failAt(Mutator& mutator, Site site, const char* message) {
    if (!current().innermostCatch)
        stop(site, "%s", message);
    raiseFailure(mutator, makeText(mutator, message), site ? site : "");
}

void lz_fail(Word* heap, Value* roots, Value message) {
    Mutator mutator{heap, roots};
    raiseFailure(mutator, message, nullptr);
}

void lz_fail_at(Word* heap, Value* roots, const char* message, Site site) {
    Mutator mutator{heap, roots};
    failAt(mutator, site, message);
}

Attempt attempt(Mutator& mutator, Value (*work)(Mutator&, const void*), const void* context) {
    Handler*& innermost = current().innermostCatch;
    Handler frame{innermost, mutator.roots};
    frame.roots[0] = {};
    for (size_t i = 1; i < currentStacks().roots().size(); ++i)
        frame.tops[i] = currentStacks().roots()[i].top;
    innermost = &frame;
    if (_setjmp(frame.resume) == 0) {
        Mutator inner{mutator.heap, frame.roots + 1};
        Value value = work(inner, context);
        innermost = frame.outer;
        mutator.heap = inner.heap;
        return {value, false};
    }
    innermost = frame.outer;
    mutator.heap = frame.heap;
    for (size_t i = 1; i < currentStacks().roots().size(); ++i)
        currentStacks().roots()[i].top = frame.tops[i];
    return {frame.roots[0], true};
}

Result lz_catch(Word* heap, Value* roots, Value body, Value handler) {
    Mutator mutator{heap, roots};
    mutator.root(handler);
    auto evaluate = [](Mutator& inner, const void* thunk) { return inner.evaluate(*static_cast<const Value*>(thunk)); };
    auto [value, failed] = attempt(mutator, evaluate, &body);
    if (!failed)
        return mutator.result(value);
    // The caller evaluates this, so that a handler that tries again does not deepen the stack.
    mutator.root(value);
    mutator.reserve(3);
    return mutator.result(mutator.make(ThunkTag, headerOf(applicationInfo[0]), roots[0], roots[1]));
}

} // namespace lazuli::runtime
