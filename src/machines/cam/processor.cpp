// The transitions of Tables 7 and 13. Pairs, environments among them, are the runtime's tuples.
#include "machines/cam/processor.h"

#include "machines/neutral.h"
#include "runtime/evaluation/failure.h"
#include "runtime/evaluation/thunk.h"

namespace lazuli::machines::cam {

using namespace runtime;

namespace {

constexpr Value emptyTuple = Value::ofConstant(TupleFamily, 0);
constexpr Word pairHeader = constructorHeader(TupleFamily, 0, 2);
constexpr size_t pairWords = 3;
constexpr size_t closureWords = 2;

// It is even, so the collector takes it for an Int.
Value returnAddress(const Step* code) {
    return {reinterpret_cast<Word>(code)};
}

} // namespace

#pragma clang attribute push([[gnu::always_inline]], apply_to = function)

// One run, up to a Stop. Each instruction has a handler, into which all the rest is inlined, and which ends by jumping
// to the next. So the members live in the host's registers.
template <bool Watched, bool Typed>
class Processor::Run {
public:
    static Value execute(Processor& processor, Mutator& mutator, const Step* code, Value reg) {
        return handlerOf(*code)(processor, mutator, code, reg, processor.stack_->top, mutator.heap);
    }

private:
    using Handler = LAZULI_CODE Value (*)(Processor&, Mutator&, const Step*, Value, Value*, Word*);

    Run(Processor& processor, Mutator& mutator, const Step* code, Value reg, Value* top, Word* heap)
        : processor_(processor), mutator_(mutator), code_(code), reg_(reg), top_(top), heap_(heap) {}

    static Handler handlerOf(const Step& step) {
#define LAZULI_HANDLER(opcode, ...) handle<Opcode::opcode>,
        static constexpr Handler handlers[] = {LAZULI_CAM_INSTRUCTIONS(LAZULI_HANDLER)};
#undef LAZULI_HANDLER
        return handlers[size_t(step.opcode)];
    }

    template <Opcode Which>
    static LAZULI_CODE Value handle(Processor& processor, Mutator& mutator, const Step* code, Value reg, Value* top,
                                    Word* heap) {
        Run run(processor, mutator, code, reg, top, heap);
        run.report();
        run.transition(Which, *run.code_++);
        if (Which == Opcode::Stop)
            return run.reg_;
        [[clang::musttail]] return handlerOf(*run.code_)(processor, mutator, run.code_, run.reg_, run.top_, run.heap_);
    }

    // A rule is `register, stack → register, stack`, and ends with the code to go on at if that is not the rest, C.
    void transition(Opcode opcode, const Step& step) {
        using enum Opcode;
        // clang-format off
        switch (opcode) {
        // Table 7: access instructions
        case Fst: reg_ = component(0); break;                      // (v1, v2), S → v1, S
        case Snd: reg_ = component(1); break;                      // (v1, v2), S → v2, S
        case Acc: forget(step.number), reg_ = component(1); break; // (v1, v2), S → v2, S if n = 0, else v1, S, Acc n-1
        case Rest: forget(step.number); break;                     // nothing if n = 0; (v1, v2), S → v1, S, Rest n-1

        // Table 7: stack operations
        case Push: push(reg_); break;                              // v, S → v, v : S
        case Swap: std::swap(reg_, top_[-1]); break;               // v1, v2 : S → v2, v1 : S

        // Table 7: register operations
        case Quote: reg_ = step.value; break;                      // v, S → s(0), S
        case Clear: reg_ = emptyTuple; break;                      // v, S → (), S
        case Prim1: unary(step); break;                            // v, S → s(1)(v), S
        case Prim2: binary(step); break;                           // v1, v2 : S → s(2)(v2, v1), S
        case Cons: cons(); break;                                  // v1, v2 : S → (v2, v1), S
        case Cur: enclose(FirstTag, *step.entry); break;           // v, S → [v : ℓ], S
        case Pack: pack(*step.shape, step.number); break;          // v, S → (c : v), S

        // Table 7: control instructions
        case Mark:
        case Skip: break;                                          // v, S → v, S
        case Stop: examine(), leave(); break;
        case App: app(step); break;                                // [v1 : ℓ], v2 : S → (v1, v2), C : S, Cℓ
        case Return: returnToCaller(); break;                      // v, C' : S → v, S, C'
        case Call: call(step.target); break;                       // v, S → v, C : S, Cℓ
        case Gotofalse: jumpIfFalse(step), reg_ = pop(); break;    // true, v : S → v, S     false, v : S → v, S, Cℓ
        case Switch: select(step), cons(); break;                  // (ci : v1), v2 : S → (v2, v1), S, Cℓi
        case Goto: goTo(step); break;                              // v, S → v, S, Cℓ

        // Table 13, which also gives App a second rule:              [ℓ], v : S → v, C : S, Cℓ
        case Move: push(std::exchange(reg_, emptyTuple)); break;   // v, S → (), v : S
        case Pop: reg_ = pop(); break;                             // v1, v2 : S → v2, S
        case Snoc: snoc(); break;                                  // v1, v2 : S → (v1, v2), S
        case Comb: reg_ = step.value; break;                       // v, S → [ℓ], S
        case Gotoifalse: jumpIfFalse(step); break;                 // true, S → true, S      false, S → false, S, Cℓ
        case Switchi: select(step); break;                         // (ci : v), S → v, S, Cℓi

        // Not in the paper. Pack, too, takes any earlier fields from the stack, as PrimN does.
        case Field: reg_ = reg_.field(step.number); break;         // (v0, …, vm), S → vn, S
        case PrimN: primitive(*step.operation); break;             // vn, vn-1 : … : v1 : S → s(n)(v1, …, vn), S
        case Freeze: enclose(ThunkTag, *step.entry); break;        // v, S → ⟨v : ℓ⟩, S
        case Unfreeze: examine(); break;                           // ⟨v : ℓ⟩, S → w, S, where Cℓ makes w of v, once
        case Wind: wind({step.entry, step.number}); break;         // v, S → w, S, where w = (…(v, ⟨w : ℓ1⟩)…, ⟨w : ℓn⟩)
        }
        // clang-format on
    }

    // Watching

    void report() {
        if (Watched && code_ != processor_.image_.exit()) {
            processor_.configuration_ = {reg_, {processor_.stack_->base(), top_}, code_};
            processor_.monitor_->instruction(processor_.machine_, processor_.configuration_.stack.size());
        }
    }

    void count(uint64_t Counters::* counter, uint64_t amount = 1) {
        if (Watched)
            processor_.monitor_->counters.*counter += amount;
    }

    // The stack and the heap

    void push(Value value) { *top_++ = value; }
    Value pop() { return *--top_; }

    // Before the runtime is called, since it may collect, or enter the machine again.
    void leave() {
        processor_.stack_->top = top_;
        mutator_.heap = heap_;
    }
    void resumeWith(Value value) {
        reg_ = value;
        heap_ = mutator_.heap;
    }

    void reserve(size_t words) {
        if (lacksRoom(heap_, words)) [[unlikely]] {
            push(reg_);
            leave();
            mutator_.reserve(words);
            resumeWith(pop());
        }
    }

    Value make(Tag tag, Word header, auto... fields) {
        count(&Counters::cells);
        [[maybe_unused]] Word* field = heap_;
        ((*++field = fields.bits), ...);
        return allocate(heap_, tag, header, 1 + sizeof...(fields));
    }
    Value pair(Value first, Value second) { return make(FirstTag, pairHeader, first, second); }

    // Any value may be frozen: the runtime's input and array elements are.
    void examine() {
        if (reg_.isThunk()) [[unlikely]] {
            leave();
            resumeWith(mutator_.evaluate(reg_));
        }
    }

    // Access instructions

    // Code for a typed program takes apart only environments, and what a Switch has examined.
    Value component(size_t index) {
        if (!Typed && !isPair(reg_)) [[unlikely]] {
            examine();
            if (!isPair(reg_))
                stuck(processor_.siteOf(code_[-1]), "a pair");
        }
        return reg_.field(index);
    }
    static bool isPair(Value value) { return value.tag() == FirstTag && value.header() == pairHeader; }

    void forget(uint32_t entries) {
#pragma nounroll
        for (; entries > 0; --entries)
            reg_ = component(0);
    }

    // Register operations

    void cons() {
        reserve(pairWords);
        reg_ = pair(pop(), reg_);
    }

    void snoc() {
        reserve(pairWords);
        reg_ = pair(reg_, pop());
    }

    void enclose(Tag tag, const Entry& entry) {
        reserve(closureWords);
        reg_ = make(tag, entry.header(), reg_);
    }

    void pack(const Shape& shape, size_t fields) {
        reserve(1 + fields);
        push(reg_);
        top_ -= fields;
        reg_ = make(shape.tag, shape.header);
        for (size_t i = 0; i < fields; ++i)
            *heap_++ = top_[i].bits;
    }

    void wind(std::span<const Entry> entries) {
        reserve(entries.size() * (closureWords + pairWords));
        for (const Entry& entry : entries)
            reg_ = pair(reg_, make(ThunkTag, entry.header(), emptyTuple));
        Value link = reg_;
        for (size_t i = 0; i < entries.size(); ++i, link = link.field(0))
            link.field(1).field(0) = reg_;
    }

    void unary(const Step& step) {
        if (Value result; performAtOnce(step.function.op, reg_, reg_, result))
            reg_ = result;
        else
            primitive(*step.operation);
    }

    void binary(const Step& step) {
        Value left = top_[-1], right = reg_;
        if (step.function.reversed)
            std::swap(left, right);
        if (Value result; performAtOnce(step.function.op, left, right, result)) [[likely]] {
            reg_ = result;
            pop();
        } else {
            primitive(*step.operation);
        }
    }

    // Input is not read until it is examined.
    void primitive(const Operation& operation) {
        size_t arity = operation.arity();
        if (arity > 0)
            push(reg_);
        leave();
        resumeWith(perform(mutator_, operation, top_ - arity));
        top_ -= arity;
        if (operation.op != core::Op::Input)
            examine();
    }

    // Control instructions

    void call(const Step* subroutine) {
        count(&Counters::calls);
        push(returnAddress(std::exchange(code_, subroutine)));
    }

    void returnToCaller() { code_ = reinterpret_cast<const Step*>(pop().bits); }

    void goTo(const Step& step) {
        count(&Counters::calls, step.isCall);
        code_ = step.target;
    }

    void app(const Step& step) {
        examine();
        if (!Typed && !isFunction(reg_))
            stuck(processor_.siteOf(step), "a function");
        if (infoOf(reg_.header()).functionCode != apply) [[unlikely]] {
            count(&Counters::calls);
            Value argument = pop();
            leave();
            return resumeWith(callFunction(mutator_, reg_, argument));
        }
        const Entry& entry = Entry::of(reg_);
        if (entry.simple) {
            reg_ = pop();
        } else {
            reserve(pairWords);
            reg_ = pair(reg_.field(0), pop());
        }
        call(entry.code);
    }

    void jumpIfFalse(const Step& step) {
        examine();
        if (reg_ == Value::ofBool(false))
            code_ = step.target;
        else if (!Typed && reg_ != Value::ofBool(true))
            stuck(processor_.siteOf(step), "a Boolean");
    }

    void select(const Step& step) {
        examine();
        Word key = reg_.isPointer() ? reg_.header() : reg_.bits;
        for (const Way& way : std::span(step.ways, step.number)) {
            if (way.key == key || way.takesAny) {
                code_ = way.code;
                reg_ = way.takesField ? reg_.field(0) : reg_;
                return;
            }
        }
        leave();
        processor_.failToMatch(mutator_, step, reg_);
    }

    Processor& processor_;
    Mutator& mutator_;
    const Step* code_;
    Value reg_;
    Value* top_;
    Word* heap_;
};

#pragma clang attribute pop

Processor::Processor(Machine& machine, const Listing& listing, bool typed)
    : machine_(machine), listing_(listing), typed_(typed),
      image_(listing, machine.constants, typed, {this, apply, unfreeze}) {}

Value Processor::start(Mutator& mutator, Monitor* monitor) {
    stack_ = &currentStacks().add();
    monitor_ = monitor;
    return run(mutator, image_.start(), emptyTuple);
}

Value Processor::run(Mutator& mutator, const Step* code, Value reg) {
    auto execute = monitor_ ? (typed_ ? Run<true, true>::execute : Run<true, false>::execute)
                            : (typed_ ? Run<false, true>::execute : Run<false, false>::execute);
    return execute(*this, mutator, code, reg);
}

Value Processor::call(Mutator& mutator, const Step* code, Value reg) {
    *stack_->top++ = returnAddress(image_.exit());
    return run(mutator, code, reg);
}

Result Processor::apply(Word* heap, Value* roots, Value closure, Value argument, Value, Value, Value, Value, Value,
                        Value) {
    Mutator mutator{heap, roots};
    const Entry& entry = Entry::of(closure);
    if (!entry.simple) {
        mutator.root(closure.field(0));
        mutator.root(argument);
        mutator.reserve(pairWords);
        argument = mutator.make(FirstTag, pairHeader, roots[0], roots[1]);
        mutator.roots = roots;
    }
    return mutator.result(entry.processor->call(mutator, entry.code, argument));
}

// The black hole stays on the runtime's own stack, where a failure looks for it.
Result Processor::unfreeze(Word* heap, Value* roots, Value frozen) {
    Mutator mutator{heap, roots};
    const Entry& entry = Entry::of(frozen);
    Value environment = frozen.field(0);
    blackHole(mutator.root(frozen), roots);
    Value value = entry.processor->call(mutator, entry.code, environment);
    if (Monitor* monitor = entry.processor->monitor_)
        ++monitor->counters.updates;
    return mutator.result(update(mutator.pop(), value));
}

const Entry* Processor::entryOf(Value value) {
    if (!value.isPointer() || kindOf(value.header()) != InfoHeader)
        return nullptr;
    const Info& info = infoOf(value.header());
    return (value.isThunk() ? info.thunkCode == unfreeze : info.functionCode == apply) ? &Entry::of(value) : nullptr;
}

Site Processor::siteOf(const Step& step) const {
    return machine_.constants.siteOf(listing_.lines()[image_.addressOf(&step)].instruction.span);
}

// Only an untyped program comes here, and all the keys of its Switch are constructors of one type.
void Processor::failToMatch(Mutator& mutator, const Step& step, Value value) const {
    const Atom& key = listing_.lines()[image_.addressOf(&step)].instruction.branches.front().key;
    if (isConstructor(value) &&
        machine_.constants.constructorOf(value).type == std::get<const core::Constructor*>(key)->type)
        failAt(mutator, siteOf(step), "No match in case");
    stuck(siteOf(step), "another kind of value");
}

} // namespace lazuli::machines::cam
