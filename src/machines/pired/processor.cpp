#include "machines/pired/processor.h"

#include "runtime/evaluation/thunk.h"
#include "runtime/run.h"

#include <utility>

namespace lazuli::machines::pired {
namespace {

using runtime::Word;

constinit thread_local State* running = nullptr; // for the code by which the runtime enters the machine

} // namespace

LAZULI_CODE runtime::Result enterClosure(Word* heap, Value* roots, Value self, Value argument, Value, Value, Value,
                                         Value, Value, Value) {
    runtime::Mutator mutator{heap, roots};
    mutator.root(argument);
    mutator.root(self);
    Value result = mutator.evaluate(Processor(*running, mutator).runApplication(1));
    return mutator.result(result);
}

void State::activate() {
    running = this;
}

void State::keepIn(runtime::Snapshot& snapshot) {
    snapshot.keep(clock);
    snapshot.keep(switchedAW);
    snapshot.keep(switchedTR);
}

void State::begin(runtime::Mutator& mutator) {
    activate();
    for (runtime::RootStack*& segment : segments)
        segment = &runtime::currentStacks().add();
    switchedAW = switchedTR = false;
    clock = program.descriptors.size();
    kept = &runtime::currentStacks().add();
    *kept->top++ = {};
    for (const Descriptor* function : program.definitions) {
        Value definition = suspend(mutator, function->value);
        *kept->top++ = definition;
    }
}

Processor::Processor(State& state, runtime::Mutator& mutator)
    : state_(state), mutator_(mutator), a_(state.segments[!state.switchedAW]->top),
      w_(state.segments[state.switchedAW]->top), t_(state.segments[2 + state.switchedTR]->top),
      r_(state.segments[3 - state.switchedTR]->top) {}

Value Processor::runMain() {
    return run(state_.program.descriptors.front().entry->address);
}

Value Processor::runApplication(size_t arguments) {
    mutator_.roots -= arguments + 1;
    w_ = std::copy_n(mutator_.roots, arguments + 1, w_);
    *r_++ = linkTo(state_.code.exiting->address);
    return run(state_.code.applying[arguments]->address);
}

Value Processor::run(Address start) {
    return state_.monitor || state_.counter ? execute<true>(start) : execute<false>(start);
}

// Tells the collector, and any later activation, where the stacks end. Two stacks lie in the order of their segments.
void Processor::publish() {
    auto [s1, s2, s3, s4] = state_.segments;
    state_.switchedAW = (w_ < a_) != (s1->base() < s2->base());
    state_.switchedTR = (t_ < r_) != (s3->base() < s4->base());
    std::tie(s1->top, s2->top) = state_.switchedAW ? std::pair(a_, w_) : std::pair(w_, a_);
    std::tie(s3->top, s4->top) = state_.switchedTR ? std::pair(r_, t_) : std::pair(t_, r_);
}

void Processor::pause() {
    publish();
    while (state_.counter->isPauseDue())
        runtime::pause(mutator_.roots);
}

void Processor::watch(const Instruction& instruction) {
    publish();
    size_t entries = 0;
    for (const runtime::RootStack* segment : state_.segments)
        entries += segment->top - segment->base();
    state_.executed = &instruction;
    state_.monitor->instruction(state_.machine, entries);
}

// The code is threaded: each instruction ends with its own jump to the next.
#define LAZULI_NEXT()                                                                                                  \
    do {                                                                                                               \
        if (Careful && state_.monitor)                                                                                 \
            aside([&] { watch(*in); });                                                                                \
        in = pc++;                                                                                                     \
        goto* handlers[size_t(in->opcode) + size_t(in->op)];                                                           \
    } while (false)

// Ends an instruction that may have made a reduction.
#define LAZULI_NEXT_AFTER_REDUCTION()                                                                                  \
    do {                                                                                                               \
        if (Careful && state_.counter && state_.counter->isPauseDue())                                                 \
            aside([&] { pause(); });                                                                                   \
        LAZULI_NEXT();                                                                                                 \
    } while (false)

// The paper gives the instructions in words. A rule here shows the stacks (A, W, T, R) with their tops on the left,
// then `at p` if the code does not go on with the next instruction, whose address is `k`. A superscript is a tail flag.
//
// Unless it is `Careful`, there is neither a monitor nor a counter.
template <bool Careful>
Value Processor::execute(Address pc) {
#define LAZULI_HANDLER(opcode, ...) &&opcode,
#define LAZULI_DELTA_HANDLER(op, ...) &&Delta##op,
    static void* const handlers[] = {LAZULI_ASM_CONTROL(LAZULI_HANDLER) LAZULI_PRIMITIVES(LAZULI_DELTA_HANDLER)};

    Value *a = a_, *w = w_, *t = t_, *r = r_;
    // For what is rare or long, which finds the stacks in the members.
    auto aside = [&](auto work) __attribute__((always_inline)) {
        a_ = a, w_ = w, t_ = t, r_ = r;
        work();
        a = a_, w = w_, t = t_, r = r_;
    };
    Address in = pc++;
    goto* handlers[size_t(in->opcode) + size_t(in->op)];

    // Section 4

    // PUSH_W c: (A, W, T, R) ⇒ (A, c.W, T, R)
PushW:
    *w++ = in->constant;
    LAZULI_NEXT();
    // PUSH_AW i: (A, W, T, R) ⇒ (A, A[i].W, T, R)
PushAW:
    *w++ = a[~in->number];
    LAZULI_NEXT();
    // PUSH_TW i: (A, W, T, R) ⇒ (A, T[i].W, T, R)
PushTW:
    *w++ = t[~in->number];
    LAZULI_NEXT();
    // PUSH_R c: (A, W, T, R) ⇒ (A, W, T, c.R)
PushR:
    *r++ = in->constant;
    LAZULI_NEXT();
    // PUSH_AR i: (A, W, T, R) ⇒ (A, W, T, A[i].R)
PushAR:
    *r++ = a[~in->number];
    LAZULI_NEXT();
    // PUSH_TR i: (A, W, T, R) ⇒ (A, W, T, T[i].R)
PushTR:
    *r++ = t[~in->number];
    LAZULI_NEXT();
    // MOVE_WR: (A, x.W, T, R) ⇒ (A, W, T, x.R)
MoveWR:
    *r++ = *--w;
    LAZULI_NEXT();
    // FREE_A n: (x1 … xn.A, W, T, R) ⇒ (A, W, T, R)
FreeA:
    a -= in->number;
    LAZULI_NEXT();
    // FREE_T n: (A, W, x1 … xn.T, R) ⇒ (A, W, T, R)
FreeT:
    t -= in->number;
    LAZULI_NEXT();
    // AP n: (A, p_f.a1 … an.W, T, R) ⇒ (a1 … an.W, A, T, k⁰.R) at p_f; application.cpp has the other cases
Apply:
    aside([&] { pc = apply(in->number, pc); });
    LAZULI_NEXT_AFTER_REDUCTION();
    // RTF: (A, x.W, T, p⁰.R) ⇒ (W, x.A, T, R) at p
    //      (A, W, T, p¹.R)   ⇒ (A, W, T, R) at p, by section 6
ReturnF:
    pc = addressIn(*--r);
    if (!(r->bits & tailFlag)) {
        *a++ = *--w;
        std::swap(a, w);
    }
    LAZULI_NEXT();
    // BRA_T p_f: (A, W, T, R) ⇒ (A, W, R, k.T) at p_f
BranchT:
    if (in->descriptor->arity > 0) {
        aside([&] { closeTilde(*in->descriptor, Status::Value); });
    } else if (Careful && !admits(*in->descriptor, r)) {
        aside([&] { closeTilde(*in->descriptor, Status::Suspended); });
    } else {
        std::swap(t, r);
        *r++ = linkTo(std::exchange(pc, in->target));
    }
    LAZULI_NEXT_AFTER_REDUCTION();
    // RTT: (A, W, T, p.R) ⇒ (A, W, R, T) at p
ReturnT:
    pc = addressIn(*--r);
    std::swap(t, r);
    LAZULI_NEXT();
    // BRA_C p_c: (A, W, T, R) ⇒ (A, W, T, k.R) at p_c
BranchC:
    *r++ = linkTo(std::exchange(pc, in->target));
    LAZULI_NEXT();
    // JFALSE p_m: (A, x.W, T, R) ⇒ (A, W, T, R), at p_m if x is FALSE
JumpFalse:
    if (w[-1] == Value::ofBool(true))
        --w;
    else if (w[-1] == Value::ofBool(false))
        --w, pc = in->target;
    else
        aside([&] { pc = examineCondition(*in); });
    LAZULI_NEXT();
    // RTC: (A, W, T, p.R) ⇒ (A, W, T, R) at p
ReturnC:
    pc = addressIn(*--r);
    LAZULI_NEXT();

    // Section 6

    // BRA_F p_f: (A, W, T, R) ⇒ (W, A, T, k⁰.R) at p_f
BranchF:
    if (Careful && !admits(*in->descriptor, w)) {
        aside([&] { refuseCall(*in->descriptor); });
    } else {
        std::swap(a, w);
        *r++ = linkTo(std::exchange(pc, in->target));
    }
    LAZULI_NEXT_AFTER_REDUCTION();
    // JTAIL_A p_f: (A, W, T, p⁰.R) ⇒ (W, A, T, p¹.R) at p_f, and from p¹ to p⁰
JumpTail:
    if (Careful && !admits(*in->descriptor, w)) {
        aside([&] { refuseCall(*in->descriptor); });
        pc = state_.code.returning->address;
    } else {
        std::swap(a, w);
        r[-1].bits ^= tailFlag;
        pc = in->target;
    }
    LAZULI_NEXT_AFTER_REDUCTION();
    // DELTA sf: (A, a1 … an.W, T, R) ⇒ (A, sf(a1, …, an).W, T, R)
    // clang-format off
#define LAZULI_DELTA(op, ...)                                                                                          \
Delta##op:                                                                                                             \
    if (Value result; performAtOnce(core::Op::op, w[in->first], w[in->last], result)) [[likely]] {                     \
        w -= in->number;                                                                                               \
        *w++ = result;                                                                                                 \
        LAZULI_NEXT();                                                                                                 \
    }                                                                                                                  \
    goto Delta;
    LAZULI_PRIMITIVES(LAZULI_DELTA)
// clang-format on
Delta:
    aside([&] { delta(*in->descriptor); });
    LAZULI_NEXT();

    // Not in the paper

    // MAKE c: (A, a1 … an.W, T, R) ⇒ (A, (c a1 … an).W, T, R)
Make:
    aside([&] { make(*in->descriptor); });
    LAZULI_NEXT();
    // MOVE_WA: (A, x.W, T, R) ⇒ (x.A, W, T, R)
MoveWA:
    if (Careful && in->descriptor && heldUp(w, 1) != Status::Value)
        aside([&] { pc = wait(*in->descriptor, Status::Suspended); });
    else
        *a++ = *--w;
    LAZULI_NEXT();
    // MATCH i c p: (A, W, T, R) ⇒ (a1 … an.A, W, T, R) if A[i] = (c a1 … an), and otherwise (A, W, T, R) at p
Match:
    if (Value subject = a[~in->number]; in->descriptor->fits(subject))
        a = pushFields(subject, a);
    else if (!Careful && state_.typed && !subject.isThunk())
        pc = in->target;
    else
        aside([&] { pc = examineSubject(*in); });
    LAZULI_NEXT();
    // COUNT: takes one from the counter r
Count:
    if (Careful && state_.counter && !state_.counter->spend(in->descriptor->step))
        aside([&] { pc = wait(*in->descriptor, Status::Suspended); });
    LAZULI_NEXT_AFTER_REDUCTION();
NoMatch:
    aside([&] { pc = noMatch(*in->descriptor); });
    LAZULI_NEXT();
    // SELECT i: (A, (a0, …, an).W, T, R) ⇒ (A, ai.W, T, R)
Select:
    aside([&] { select(*in->descriptor); });
    LAZULI_NEXT();
    // FORCE: (A, x.W, T, R) ⇒ (A, W, T, R), once x has been evaluated
Force:
    aside([&] { pc = force(*in); });
    LAZULI_NEXT();
    // PUSH_DW i: (A, W, T, R) ⇒ (A, definition i.W, T, R)
PushDW:
    *w++ = state_.definition(in->number);
    LAZULI_NEXT();
    // DELAY: (A, f.W, T, R) ⇒ (A, ⟨f⟩.W, T, R), where ⟨f⟩ is a suspended call of f
Delay:
    aside([&] { delay(); });
    LAZULI_NEXT();
    // FILL i: (A, f.W, T, R) ⇒ (A, W, T, R), and the suspended call A[i] becomes ⟨f⟩
Fill:
    aside([&] { fill(*in); });
    LAZULI_NEXT();

    // EXIT, of section 4: the result is on W
Exit:
    aside([&] {
        if (Careful && state_.monitor)
            watch(*in);
        --w_;
        publish();
    });
    return *w;
}

} // namespace lazuli::machines::pired
