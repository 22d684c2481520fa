// AP (section 4), and the calls that become closures (sections 7 and 8).
#include "machines/pired/processor.h"

#include <algorithm>
#include <utility>

namespace lazuli::machines::pired {

using Sort = Descriptor::Kind;

// AP n first spreads a closure (~ (p_f a1 … ak) b1 … bs) over W and T. Then the arity r of f decides.
//
// What is still to be done after the call, with a frame or with arguments that are left over, is a piece of code that
// the call returns to.
Processor::Address Processor::apply(size_t count, Address next) {
    auto returnVia = [&](const Block* block) { *r_++ = linkTo(std::exchange(next, block->address)); };
    Value head = evaluate(w_[-1]);
    if (!Closure::is(head) || Closure(head).status() != Status::Value) {
        if (count > 1 && !state_.counter) {
            returnVia(state_.code.applying[count - 1]);
            count = 1;
        }
        return applyOther(count, next);
    }
    Closure closure(head);
    const Descriptor& function = closure.descriptor();
    size_t held = closure.held().size();
    bool lacksFrame = closure.lacksFrame();
    --w_;
    w_ = std::ranges::reverse_copy(closure.held(), w_).out;
    t_ = std::ranges::reverse_copy(closure.frame(), t_).out;

    // Too few: p_clos → (~ (p_f a1 … ak+n) b1 … bs)
    if (held + count < function.arity) {
        enclose(function, function.lifted, held + count, heldUp(w_, held + count));
        t_ -= lacksFrame ? 0 : function.lifted;
        return next;
    }
    // Too many: the result is applied to the rest, by AP (k + n - r); RTC
    if (size_t extra = held + count - function.arity)
        returnVia(state_.code.applying[extra]);
    if (function.kind == Sort::Primitive)
        return delta(function), next;
    if (function.kind == Sort::Constructor)
        return make(function), next;
    if (!lacksFrame && function.exit)
        returnVia(function.exit);
    return call(function, next);
}

// p_clos → (h a1 … an), if h is no function. With no counter, it may be a function that the runtime made.
Processor::Address Processor::applyOther(size_t count, Address next) {
    if (state_.counter) {
        enclose(state_.application, 0, count + 1, std::max(Status::Stuck, heldUp(w_, count + 1)));
        return next;
    }
    w_ -= 2;
    if (!runtime::isFunction(w_[1]))
        stuck(nullptr, "a function");
    publish();
    Value result = callFunction(mutator_, w_[1], w_[0]);
    *w_++ = result;
    return next;
}

// (A, W, T, R) ⇒ (W, A, T, next⁰.R) at p_f
Processor::Address Processor::call(const Descriptor& function, Address next) {
    if (!admits(function, w_)) {
        refuseCall(function);
        t_ -= function.freesFrame ? function.lifted : 0;
        return next;
    }
    std::swap(a_, w_);
    *r_++ = linkTo(next);
    return function.entry->address;
}

bool Processor::admits(const Descriptor& function, const Value* arguments) {
    size_t count = function.kind == Sort::Context ? function.lifted : function.arity;
    if (state_.counter && (heldUp(arguments, count) != Status::Value || !state_.counter->enter(function)))
        return false;
    if (state_.monitor && function.source)
        ++state_.monitor->counters.calls;
    return true;
}

// AP or BRA_F when the counter has run out: p_clos → (~ (p_f a1 … ar) b1 … bs), with the a popped off W and the b
// copied from T.
void Processor::refuseCall(const Descriptor& function) {
    enclose(function, function.lifted, function.arity, Status::Suspended);
}

// BRA_T when it has run out, or of a λ: p_clos → (~ p_f b1 … bs), with the b popped off R.
void Processor::closeTilde(const Descriptor& function, Status status) {
    Closure closure = allocate(function, function.lifted, status);
    std::reverse_copy(r_ - function.lifted, r_, closure.entries().data());
    r_ -= function.lifted;
    *w_++ = closure.value();
}

} // namespace lazuli::machines::pired
