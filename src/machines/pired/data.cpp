// Primitives, data and suspensions.
#include "machines/pired/processor.h"
#include "runtime/evaluation/failure.h"
#include "terms/shared_rules.h"

namespace lazuli::machines::pired {

Value Processor::evaluate(Value& slot) {
    if (slot.isThunk()) [[unlikely]] {
        publish();
        slot = mutator_.evaluate(slot);
    }
    return slot;
}

void Processor::delta(const Descriptor& primitive) {
    const Operation& operation = primitive.operation;
    Value* first = w_ - primitive.arity;
    if (Value result; primitive.arity > 0 && performAtOnce(operation.op, operation.reversed ? *first : w_[-1],
                                                           operation.reversed ? w_[-1] : *first, result)) {
        w_ = first;
        *w_++ = result;
        return;
    }
    if (state_.counter)
        return deltaWithCounter(primitive);
    Value* operands = mutator_.roots;
    while (w_ != first)
        mutator_.root(*--w_);
    publish();
    Value result = perform(mutator_, operation, operands);
    mutator_.roots = operands;
    if (operation.op != core::Op::Input)
        result = mutator_.evaluate(result);
    *w_++ = result;
}

void Processor::make(const Descriptor& constructor) {
    const Shape& shape = *constructor.shape;
    size_t count = constructor.arity;
    for (size_t i = 0; i < count; ++i)
        if (w_[~ptrdiff_t(i)].isThunk() && shape.constructor->strict[i])
            evaluate(w_[~ptrdiff_t(i)]);
    if (Status status = heldUp(w_, count); status != Status::Value)
        return enclose(constructor, 0, count, status);
    reserve(1 + count);
    Value made = runtime::allocate(mutator_.heap, shape.tag, shape.header, 1 + count);
    for (size_t i = 0; i < count; ++i)
        made.field(i) = *--w_;
    *w_++ = made;
}

void Processor::select(const Descriptor& part) {
    Value tuple = evaluate(w_[-1]);
    if (Status status = statusOf(tuple); status != Status::Value)
        return enclose(part, 0, 1, status);
    w_[-1] = tuple.field(part.index);
}

void Processor::delay() {
    reserve(3);
    publish();
    w_[-1] = suspend(mutator_, w_[-1]);
}

// Out of line, since the write barrier would cost every other instruction a register.
void Processor::fill(const Instruction& instruction) {
    runtime::currentHeap().store(a_[~instruction.number].field(0), *--w_);
}

// It is neither TRUE nor FALSE yet.
Processor::Address Processor::examineCondition(const Instruction& instruction) {
    Value condition = evaluate(w_[-1]);
    if (condition == Value::ofBool(true) || condition == Value::ofBool(false))
        return *--w_ == Value::ofBool(true) ? &instruction + 1 : instruction.target;
    if (!state_.counter)
        stuck(instruction.descriptor->site, "a Boolean");
    return wait(*instruction.descriptor, statusOf(condition));
}

// It does not fit as it is.
Processor::Address Processor::examineSubject(const Instruction& instruction) {
    const Descriptor& place = *instruction.descriptor;
    Value subject = evaluate(a_[~instruction.number]);
    if (place.fits(subject)) {
        a_ = pushFields(subject, a_);
        return &instruction + 1;
    }
    uint32_t family = runtime::familyOf(place.value);
    bool isAlike =
        runtime::isConstructor(subject) && runtime::familyOf(subject) == family && family != runtime::TupleFamily;
    if (isAlike || (state_.typed && statusOf(subject) == Status::Value))
        return instruction.target;
    if (!state_.counter)
        stuck(place.site, "a value of the pattern's kind");
    return wait(place, statusOf(subject));
}

Processor::Address Processor::force(const Instruction& instruction) {
    Value value = evaluate(w_[-1]);
    if (state_.counter && statusOf(value) != Status::Value)
        return wait(*instruction.descriptor, statusOf(value));
    --w_;
    return &instruction + 1;
}

Processor::Address Processor::noMatch(const Descriptor& place) {
    Symbol message(terms::noMatchMessage(*place.source));
    publish();
    if (!state_.counter)
        runtime::failAt(mutator_, place.site, &message.text().front());
    fail(place.source->span, message.str(), false);
    return wait(place, Status::Failed);
}

} // namespace lazuli::machines::pired
