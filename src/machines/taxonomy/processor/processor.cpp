#include "machines/taxonomy/processor/processor.h"

#include "machines/neutral.h"
#include "runtime/evaluation/thunk.h"
#include "runtime/run.h"

#include <algorithm>
#include <ranges>

namespace lazuli::machines::taxonomy {
namespace {

using namespace runtime;
using Code = Op::Code;

constinit thread_local Processor* running = nullptr; // for the code by which the runtime enters the machine

// A thunk that was to stand for itself has no value.
void overwrite(Value thunk, Value with) {
    with = endOfAliases(with);
    if (with == thunk)
        thunk.header() = headerOf(applicationInfo[1]), thunk.field(0) = {};
    else if (with.isThunk())
        alias(thunk, with);
    else
        update(thunk, with);
}

void expect(const Tests& tests, Value value) {
    bool hasOtherwise = tests.each.back().kind == Test::Kind::Otherwise;
    auto fits = [&](const Test& test) {
        return test.shape && (test.shape->fits(value) || (hasOtherwise && isConstructor(value) &&
                                                          familyOf(value) == familyOf(test.shape->constant)));
    };
    if (std::ranges::none_of(tests.each, fits))
        stuck(tests.site, "a value that the pattern can take apart");
}

// Y_n f1 … fn = t, where t = (f1 t, …, fn t)
Value fix(Mutator& mutator, std::span<Value> functions) {
    mutator.reserve(1 + 4 * functions.size());
    Value knot =
        allocate(mutator.heap, FirstTag, constructorHeader(TupleFamily, 0, functions.size()), 1 + functions.size());
    for (size_t i = 0; i < functions.size(); ++i)
        knot.field(i) = mutator.make(ThunkTag, headerOf(applicationInfo[0]), functions[i], knot);
    return knot;
}

} // namespace

Processor::Processor(Machine& machine, const Program& program, const Composition& composition, bool watched)
    : machine_(machine) {
    load(image_, program, composition, machine.constants, {evaluate, call}, watched);
    file_.assign(image_.constants.rbegin(), image_.constants.rend());
    file_.resize(file_.size() + image_.registerCount);
    registers_ = &file_[image_.constants.size()];
}

Value Processor::start(Mutator& mutator, Monitor* monitor) {
    running = this;
    stacks_ = {};
    for (uint8_t stack : {image_.stackOf[0], image_.stackOf[1], image_.returnStack})
        if (!stacks_[stack])
            stacks_[stack] = &currentStacks().add();
    monitor_ = nullptr;
    define(mutator);
    monitor_ = monitor;
    return mutator.take(run(*image_.evaluate, mutator, {image_.main}));
}

// A definition may refer to a later one, so each starts as a hole.
void Processor::define(Mutator& mutator) {
    definitions_ = mutator.roots;
    for (size_t i = 0; i < image_.definitions.size(); ++i) {
        mutator.reserve(2);
        mutator.root(mutator.make(ThunkTag, headerOf(applicationInfo[1]), Value{}));
    }
    for (size_t i = 0; i < image_.definitions.size(); ++i) {
        Value value = mutator.take(run(*image_.definitions[i], mutator, {}));
        overwrite(definitions_[i], value);
        definitions_[i] = endOfAliases(value);
    }
}

LAZULI_CODE Result Processor::call(Word* heap, Value* roots, Value self, Value argument, Value, Value, Value, Value,
                                   Value, Value) {
    return running->run(*running->image_.apply, {heap, roots}, {argument, self});
}

LAZULI_CODE Result Processor::evaluate(Word* heap, Value* roots, Value self) {
    return running->run(*running->image_.evaluate, {heap, roots}, {self});
}

// By value, a result may be a thunk that the runtime made.
Result Processor::run(const Block& block, Mutator mutator, std::initializer_list<Value> operands) {
    push(image_.returnStack, image_.halt);
    for (Value operand : operands)
        push(0, operand);
    auto execution = monitor_ ? &Processor::execute<true> : &Processor::execute<false>;
    Value result = mutator.take((this->*execution)(block.ops, mutator.heap, mutator.roots));
    if (&block == image_.evaluate || &block == image_.apply)
        result = mutator.evaluate(result);
    return mutator.result(result);
}

template <bool Watched>
Result Processor::execute(const Op* op, Word* heap, Value* roots) {
    Value* const r = registers_;
    for (;; ++op) {
        switch (op->code) {
        case Code::Load: r[op->to] = stacks_[op->stack]->top[op->n]; continue;
        case Code::Field: r[op->to] = r[op->a].field(op->n); continue;
        case Code::Global: r[op->to] = definitions_[op->n]; continue;
        case Code::Follow: r[op->to] = endOfAliases(r[op->a]); continue;
        case Code::Save: stacks_[op->stack]->top[op->n] = r[op->a]; continue;
        case Code::Adjust: stacks_[op->stack]->top += op->n; continue;
        case Code::Put: currentHeap().store(r[op->a].field(op->n), r[op->b]); continue;
        // A caller updates whatever it has evaluated, and that may be a value already.
        case Code::Update: {
            Value target = endOfAliases(r[op->a]);
            if (const Block* block = blockOf(target); block ? block->canBeOverwritten() : isBlackHole(target))
                overwrite(target, r[op->b]);
            if constexpr (Watched)
                ++monitor_->counters.updates;
            continue;
        }
        case Code::Hole: blackHole(endOfAliases(r[op->a]), roots); continue;
        case Code::Expect: expect(*op->tests, r[op->a]); continue;
        case Code::Report:
            if constexpr (Watched) {
                instruction_ = op->instruction;
                monitor_->instruction(machine_, depth());
            }
            continue;
        case Code::Count:
            if constexpr (Watched)
                ++monitor_->counters.calls;
            continue;

        case Code::Allocate:
            if (lacksRoom(heap, 1 + size_t(op->operandCount))) [[unlikely]]
                heap = callRuntime(*op, {heap, roots});
            r[op->to] = allocate(heap, Tag(op->tag), op->header, 1);
#pragma clang loop vectorize(disable) unroll(disable)
            for (Register field : op->operands())
                *heap++ = r[field].bits;
            if constexpr (Watched)
                ++monitor_->counters.cells;
            continue;
        case Code::Force:
            r[op->to] = r[op->a];
            if (r[op->a].isThunk())
                heap = callRuntime(*op, {heap, roots});
            continue;
        case Code::Operate: {
            Value first = r[op->operands().front()], second = r[op->operands().back()];
            if (op->operation->reversed)
                std::swap(first, second);
            if (performAtOnce(op->operation->op, first, second, r[op->to]))
                continue;
            [[fallthrough]];
        }
        case Code::Fix:
        case Code::Callout: heap = callRuntime(*op, {heap, roots}); continue;

        case Code::UnlessEqual: op += r[op->a] == r[op->b] ? 0 : op->n - 1; continue;
        case Code::UnlessHeader:
            op += r[op->a].isPointer() && r[op->a].header() == op->header ? 0 : op->n - 1;
            continue;
        case Code::UnlessPair: {
            const Block* block = blockOf(r[op->a]);
            op += block && block->sort == Block::Sort::Pair ? 0 : op->n - 1;
            continue;
        }
        case Code::Goto: op += op->n - 1; continue;

        case Code::Jump: op = op->block->ops - 1; continue;
        case Code::EnterCode:
        case Code::EnterSuspension: {
            Value entered = endOfAliases(r[op->a]);
            const Block* block = blockOf(entered);
            if (block && block->ops && (op->code == Code::EnterCode || entered.isThunk())) {
                r[selfRegister] = entered;
                op = block->ops - 1;
                continue;
            }
            Mutator mutator{heap, roots};
            op = enterSlowly(*op, mutator) - 1;
            heap = mutator.heap;
            continue;
        }
        case Code::Halt: return {heap, r[op->a]};
        }
    }
}

// What is entered is a value, or something of the runtime's.
const Op* Processor::enterSlowly(const Op& op, Mutator& mutator) {
    Value value = mutator.evaluate(endOfAliases(registers_[op.a]));
    if (op.code == Code::EnterSuspension)
        return push(0, value), image_.resume->ops;
    if (const Block* block = blockOf(value))
        return registers_[selfRegister] = value, block->ops;
    if (!isFunction(value))
        stuck(nullptr, "a function");
    return push(0, value), image_.foreign->ops;
}

// The runtime may collect, and may enter the machine again, so the registers wait on the root stack.
Word* Processor::callRuntime(const Op& op, Mutator mutator) {
    Value* r = registers_;
    std::span<const Register> live(op.registers + op.operandCount, op.liveCount);
    if (op.code == Code::Allocate)
        live = {op.registers, op.operandCount + op.liveCount};
    Value* saved = mutator.roots;
    for (Register each : live)
        mutator.root(r[each]);
    std::span<Value> operands(mutator.roots, op.code == Code::Fix || op.code == Code::Operate ? op.operandCount : 0);
    for (size_t i = 0; i < operands.size(); ++i)
        mutator.root(r[op.registers[i]]);

    Value result{};
    switch (op.code) {
    case Code::Allocate: mutator.reserve(1 + op.operandCount); break;
    case Code::Force: result = mutator.evaluate(r[op.a]); break;
    case Code::Operate: result = perform(mutator, *op.operation, operands.data()); break;
    case Code::Callout: result = callFunction(mutator, r[op.registers[1]], r[op.registers[0]]); break;
    default:
        result = fix(mutator, operands);
        if (monitor_)
            monitor_->counters.cells += 1 + operands.size();
    }
    for (Register each : live)
        r[each] = *saved++;
    r[op.to] = result;
    return mutator.heap;
}

const Block* Processor::blockOf(Value value) {
    if (!value.isPointer() || kindOf(value.header()) != InfoHeader)
        return nullptr;
    const Info& info = infoOf(value.header());
    bool isOwn = value.isThunk() ? info.thunkCode == evaluate : info.functionCode == call;
    return isOwn ? reinterpret_cast<const Block*>(&info) : nullptr;
}

std::span<const Value> Processor::stack(uint8_t which) const {
    return stacks_[which] ? std::span(stacks_[which]->base(), stacks_[which]->top) : std::span<Value>();
}

size_t Processor::depth() const {
    size_t entries = 0;
    for (uint8_t which = 0; which < stackCount; ++which)
        entries += stack(which).size();
    return entries;
}

} // namespace lazuli::machines::taxonomy
