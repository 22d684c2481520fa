// Closures for what cannot be reduced, because the counter has run out, or a value is a variable or of the wrong kind.
#include "machines/pired/processor.h"
#include "runtime/evaluation/failure.h"
#include "runtime/primitives/order.h"
#include "terms/shared_rules.h"

namespace lazuli::machines::pired {
namespace {

using core::Op;
using runtime::Mutator;

// Untyped programs have only Integers, constructors and functions.
bool accepts(Op op, Value value) {
    if (op == Op::Not)
        return value == Value::ofBool(true) || value == Value::ofBool(false);
    return core::isComparison(op) || runtime::isInteger(value);
}

// Whether a comparison would have to go on past them, or into them.
bool agree(Value left, Value right) {
    if (left == right || !left.isPointer() || !right.isPointer() || left.header() != right.header())
        return left == right;
    return runtime::kindOf(left.header()) != runtime::BlockHeader ||
           std::equal(&left.field(0), &left.field(runtime::blockLength(left.header())), &right.field(0));
}

// Gives `take` the letters of a message, as far as they are known. Says whether that is all of it.
bool readMessage(Mutator& mutator, Value message, const auto& take) {
    Value& rest = mutator.root(message);
    for (size_t length = 0; (rest = mutator.evaluate(rest)) != runtime::nil; rest = rest.field(1)) {
        Value letter = runtime::isConstructor(rest) ? mutator.evaluate(rest.field(0)) : rest;
        if (!letter.is(runtime::CharKind) || length++ == terms::longestMessage)
            break;
        take(char(letter.payload()));
    }
    return mutator.pop() == runtime::nil;
}

// Evaluation may end the run, with no unwinding, so it is over before the string holds any memory.
std::string textOfMessage(Mutator& mutator, Value message) {
    readMessage(mutator, mutator.root(message), [](char) {});
    std::string text;
    bool isWhole = readMessage(mutator, mutator.pop(), [&](char letter) { text += letter; });
    return isWhole ? text : text + "...";
}

} // namespace

// Room for one object, which may move every other.
void Processor::reserve(size_t words) {
    if (state_.monitor)
        ++state_.monitor->counters.cells;
    if (runtime::lacksRoom(mutator_.heap, words)) [[unlikely]] {
        publish();
        mutator_.reserve(words);
    }
}

// The entries are left to be filled in.
Closure Processor::allocate(const Descriptor& descriptor, size_t entries, Status status) {
    size_t words = Closure::overhead + entries;
    reserve(words);
    auto [header, first, second] = Closure::start(state_.infos.of(entries), descriptor, status, ++state_.clock);
    Value closure = runtime::allocate(mutator_.heap, runtime::FirstTag, header, words);
    closure.field(0) = {first};
    closure.field(1) = {second};
    if (status == Status::Suspended && state_.redex() == Value() && state_.counter->outcome.isStop())
        state_.redex() = closure;
    return Closure(closure);
}

// The entries of T are copied, and those of W popped.
void Processor::enclose(const Descriptor& descriptor, size_t fromT, size_t fromW, Status status) {
    Closure closure = allocate(descriptor, fromT + fromW, status);
    std::reverse_copy(w_ - fromW, w_, std::reverse_copy(t_ - fromT, t_, closure.entries().data()));
    w_ -= fromW;
    *w_++ = closure.value();
}

// JFALSE of what is no Boolean (section 4), and ours likewise: the rest of the conditional is passed over, and both its
// frames go into a closure.
Processor::Address Processor::wait(const Descriptor& place, Status status) {
    Closure closure = allocate(place, place.lifted + place.depth + place.arity, std::max(status, Status::Stuck));
    Value* entry = std::reverse_copy(t_ - place.lifted, t_, closure.entries().data());
    std::copy(w_ - place.arity, w_, std::copy(a_ - place.depth, a_, entry));
    w_ -= place.arity;
    *w_++ = closure.value();
    return place.exit->address;
}

// A stuck argument is passed like any other, but one that waits for a reduction holds up what it is given to.
Status Processor::heldUp(const Value* top, size_t count) const {
    bool any = state_.counter && state_.counter->isHeldUp() &&
               std::any_of(top - count, top, [](Value value) { return core::isAborted(statusOf(value)); });
    return any ? Status::Suspended : Status::Value;
}

void Processor::fail(Span span, std::string message, bool itself) {
    if (!state_.counter->isHeldUp())
        state_.counter->fault = {span, std::move(message), itself};
}

void Processor::deltaWithCounter(const Descriptor& primitive) {
    Op op = primitive.operation.op;
    if (Status status = readiness(primitive); status != Status::Value)
        return enclose(primitive, 0, primitive.arity, status);
    if (op == Op::Exit) {
        fail(primitive.primitive->span, terms::exitMessage(w_[-1].toInt()), false);
        return enclose(primitive, 0, primitive.arity, Status::Failed);
    }
    struct Call {
        const Operation& operation;
        Value* operands;
    } call{primitive.operation, mutator_.roots};
    mutator_.roots = std::reverse_copy(w_ - primitive.arity, w_, mutator_.roots);
    publish();
    auto work = [](Mutator& inner, const void* context) {
        const auto& [operation, operands] = *static_cast<const Call*>(context);
        return perform(inner, operation, operands);
    };
    auto [result, failed] = runtime::attempt(mutator_, work, &call);
    mutator_.roots = call.operands;
    if (failed) {
        fail(primitive.primitive->span, textOfMessage(mutator_, result), op == Op::Fail);
        return enclose(primitive, 0, primitive.arity, Status::Failed);
    }
    w_ -= primitive.arity;
    *w_++ = result;
}

// What keeps a primitive from its operands, if anything does.
Status Processor::readiness(const Descriptor& primitive) {
    Op op = primitive.operation.op;
    if (Status status = heldUp(w_, primitive.arity); status != Status::Value || op == Op::Fail)
        return status;
    for (size_t i = 0; i < primitive.arity; ++i) {
        Value operand = evaluate(w_[~ptrdiff_t(i)]);
        if (statusOf(operand) != Status::Value || (!state_.typed && !accepts(op, operand)))
            return std::max(statusOf(operand), Status::Stuck);
    }
    if (terms::asksTheWorld(op))
        return Status::Stuck;
    return readinessOfParts(w_[-1], core::isComparison(op) ? w_[-2] : w_[-1]);
}

// Walks two values as far as a comparison of them would.
Status Processor::readinessOfParts(Value left, Value right) {
    publish();
    Status status = Status::Value;
    walkTogether(mutator_, left, right, [&](Value one, Value other) {
        bool fit = state_.typed || areAlike(one, other);
        status = std::max({statusOf(one), statusOf(other), fit ? Status::Value : Status::Stuck});
        return status == Status::Value && agree(one, other);
    });
    return status;
}

} // namespace lazuli::machines::pired
