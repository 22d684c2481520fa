#include "machines/fmc/processor.h"

#include "machines/neutral.h"
#include "runtime/evaluation/thunk.h"

#include <algorithm>
#include <utility>

namespace lazuli::machines::fmc {

using namespace runtime;

namespace {

constinit thread_local Processor* running = nullptr; // for the code by which the runtime enters the machine

} // namespace

const Info Processor::addressInfo{{.functionCode = call}, 2, 0, Info::Function, 1, {0}};
const Info Processor::cellInfo{{.functionCode = call}, 3, 2, Info::Function, 1, {0}};

Value Processor::start(Mutator& mutator, Monitor* monitor) {
    running = this;
    monitor_ = monitor;
    bottom_ = mutator.roots;
    return mutator.take(run(main_, mutator.heap, mutator.roots, mutator.roots));
}

// id f id x
LAZULI_CODE Result Processor::call(Word* heap, Value* roots, Value self, Value argument, Value, Value, Value, Value,
                                   Value, Value) {
    roots[0] = argument;
    roots[1] = running->idAddress_;
    roots[2] = self;
    return running->run(running->id_, heap, roots, roots + 3);
}

// eval x id
LAZULI_CODE Result Processor::resume(Word* heap, Value* roots, Value self) {
    roots[0] = running->idAddress_;
    roots[1] = self;
    return running->run(running->eval_, heap, roots, roots + 2);
}

Result Processor::run(const Step* step, Word* heap, Value* base, Value* top) {
    return monitor_ ? execute<true>(step, heap, base, top) : execute<false>(step, heap, base, top);
}

// top[-n] is the n-th element of the stack.
template <bool Watched>
Result Processor::execute(const Step* step, Word* heap, Value* base, Value* top) {
    // Whatever may collect or run more code is given the registers, so that they need have no address.
    auto outside = [&](auto work) __attribute__((always_inline)) {
        Mutator mutator{heap, top};
        Value result = work(mutator);
        heap = mutator.heap;
        return result;
    };
    // By value, only an instruction that examines a value finds out that it is a thunk.
    auto popEvaluated = [&]() __attribute__((always_inline)) {
        Value value = *--top;
        if (value.isThunk()) [[unlikely]]
            return outside([=](Mutator& mutator) { return mutator.evaluate(value); });
        return value;
    };
    auto allocate = [&](Tag tag, Word header, size_t fields) __attribute__((always_inline)) {
        if (lacksRoom(heap, 1 + fields)) [[unlikely]]
            heap = currentHeap().collect(heap, top, 1 + fields);
        if constexpr (Watched)
            ++monitor_->counters.cells;
        return runtime::allocate(heap, tag, header, 1 + fields);
    };
    // Gives a value to the continuation on top: c x.
    Value entered{};
    auto returnValue = [&](Value value) __attribute__((always_inline)) { entered = std::exchange(top[-1], value); };

    while (true) {
        if constexpr (Watched) {
            current_ = step, base_ = base, top_ = top;
            monitor_->counters.calls += step->isCall;
            monitor_->instruction(machine_, top - bottom_);
        }
        // An instruction that goes on to the next continues the loop. One that breaks enters the closure `entered`.
        const Step& now = *step++;
        switch (now.opcode) {
        // push x f = f x
        case Opcode::Push: *top++ = now.value; continue;
        // dupl_n f s1 … sn = f sn s1 … sn
        case Opcode::Dupl: *top = *(top - now.n), ++top; continue;
        // move_m,n f s1 … sm … = f s1 … sn …
        case Opcode::Move: *(top - now.m) = *(top - now.n); continue;
        // flsh_n f s1 … sn = f
        case Opcode::Flsh: top -= now.n; continue;
        // jump f = f
        case Opcode::Jump: step = now.target; continue;
        // ldcl_n f g s1 … sn = f (g sn) s1 … sn
        case Opcode::Ldcl: {
            Value cell = allocate(FirstTag, headerOf(cellInfo), 2);
            cell.field(0) = top[-1];
            cell.field(1) = *(top - 1 - now.n);
            top[-1] = cell;
            continue;
        }
        // op_c f s1 … sm = f (op s1 … sm)
        case Opcode::Op: {
            Value* operands = top - now.n;
            Value result{};
            if (now.n == 0 || !(now.operation->reversed ? performAtOnce(now.op, *operands, top[-1], result)
                                                        : performAtOnce(now.op, top[-1], *operands, result))) {
                std::reverse(operands, top);
                result =
                    outside([&now, operands](Mutator& mutator) { return perform(mutator, *now.operation, operands); });
            }
            *operands = result;
            top = operands + 1;
            continue;
        }
        // cond_c f g b = cond b f g
        case Opcode::Cond: {
            Value truth = popEvaluated();
            if (truth != Value::ofBool(true) && truth != Value::ofBool(false)) [[unlikely]]
                stuck(now.site, "a Boolean");
            step = now.branches[truth == Value::ofBool(false)].target;
            continue;
        }
        // pack_c f s1 … sn = f (C s1 … sn)
        case Opcode::Pack: {
            Value data = allocate(now.shape->tag, now.shape->header, now.n);
#pragma clang loop vectorize(disable) unroll(disable)
            for (size_t i = 0; i < now.n; ++i)
                data.field(i) = *--top;
            *top++ = data;
            continue;
        }
        // case_c f1 … fm (Ci s1 … sn) = fi s1 … sn
        case Opcode::Case: {
            Value data = popEvaluated();
            const Branch& branch = choose(now, data);
#pragma clang loop vectorize(disable) unroll(disable)
            for (size_t i = branch.shape ? partCount(data) : 0; i-- > 0;)
                *top++ = data.field(i);
            step = branch.target;
            continue;
        }
        case Opcode::Delay: {
            Value thunk = allocate(ThunkTag, headerOf(now.suspension->info), 1);
            thunk.field(0) = now.suspension->selection ? top[-1].field(1) : top[-1];
            top[-1] = thunk;
            continue;
        }
        case Opcode::Quote: continue;
        case Opcode::Fix:
            if constexpr (Watched)
                monitor_->counters.cells += uint64_t(now.n) * (now.n + 1);
            outside([&now](Mutator& mutator) { return tieKnot(mutator, now), Value{}; });
            continue;
        // id x = x
        case Opcode::Id:
            entered = popEvaluated();
            if (top == base)
                return {heap, entered};
            break;
        // eval x c = x c
        case Opcode::Eval: {
            Value thunk = endOfAliases(*--top);
            if (!isSuspension(thunk)) {
                *top++ = thunk;
                returnValue(popEvaluated());
                break;
            }
            const Step* selection = reinterpret_cast<const Suspension*>(thunk.header())->selection;
            entered = thunk.field(0);
            if (settings_.strategy != core::Strategy::Name) {
                // The last act of one suspension is to run another, and one update will do for both.
                if (top[-1] == updtAddress_)
                    top -= 2, alias(*top, thunk);
                blackHole(thunk, top);
                *top++ = thunk;
                *top++ = updtAddress_;
            }
            if (!selection)
                break;
            *top++ = entered;
            step = selection;
            continue;
        }
        case Opcode::Updt: {
            Value value = popEvaluated();
            returnValue(update(*--top, value));
            if constexpr (Watched)
                ++monitor_->counters.updates;
            break;
        }
        default: __builtin_unreachable();
        }

        // (g x1 … xn) s1 … = g x1 … xn s1 …
        while (true) {
            for (; isCell(entered); entered = entered.field(0))
                *top++ = entered.field(1);
            if (entered.isPointer() && entered.header() == headerOf(addressInfo)) [[likely]]
                break;
            // A function that the machine did not make: f c x = c (f x).
            if (!isFunction(entered))
                stuck(now.site, "a function");
            Value argument = top[-2];
            top[-2] = top[-1], --top;
            returnValue(
                outside([entered, argument](Mutator& mutator) { return callFunction(mutator, entered, argument); }));
        }
        step = reinterpret_cast<const Step*>(entered.field(0).bits);
    }
}

const Processor::Branch& Processor::choose(const Step& step, Value value) const {
    for (const Branch& branch : std::span(step.branches, step.n))
        if (branch.shape ? branch.shape->fits(value) : branch.constant == value)
            return branch;
    const Branch& other = step.branches[step.n];
    if (settings_.typed)
        return other;
    const Shape& first = *step.branches->shape;
    if (!other.target || !isConstructor(value) || familyOf(value) != familyOf(first.constant))
        stuck(step.site, "a value that the pattern can take apart");
    return other;
}

// fix_n f g1 … gn = letrec x1 = g1 x1 … xn; … in f x1 … xn
void Processor::tieKnot(Mutator& mutator, const Step& step) {
    std::span<Value> knot(mutator.roots - step.n, step.n);
    for (Value& slot : knot) {
        mutator.reserve(2);
        slot = mutator.make(ThunkTag, headerOf(step.suspension->info), slot);
    }
    for (const Value& thunk : knot) {
        for (size_t i = knot.size(); i-- > 0;) {
            mutator.reserve(3);
            currentHeap().store(thunk.field(0), mutator.make(FirstTag, headerOf(cellInfo), thunk.field(0), knot[i]));
        }
    }
}

Processor::State Processor::state() const {
    return {current_->block, size_t(current_ - starts_.at(current_->block)), {base_, top_}};
}

const Block* Processor::blockAt(Value value) {
    bool isAddress = value.isPointer() && value.header() == headerOf(addressInfo);
    return isAddress ? reinterpret_cast<const Step*>(value.field(0).bits)->block : nullptr;
}

bool Processor::isCell(Value value) {
    return value.isPointer() && value.header() == headerOf(cellInfo);
}

bool Processor::isSuspension(Value value) {
    return value.isThunk() && !isUpdated(value) && infoOf(value.header()).thunkCode == resume;
}

} // namespace lazuli::machines::fmc
