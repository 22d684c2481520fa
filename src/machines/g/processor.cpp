// A state is ⟨c, s, G, D⟩: the code, the stack, the graph and the dump. Each rule below leaves out those that it does
// not change, and the instruction itself. The paper keeps basic values on the dump; here they have a stack v of their
// own.
#include "machines/g/processor.h"

#include "machines/g/nodes.h"
#include "machines/neutral.h"
#include "runtime/run.h"

#include <algorithm>
#include <bit>

// The registers stay in the host's only if every rule is part of the one loop.
#define LAZULI_RULE [[gnu::always_inline]]
#define LAZULI_FEW_TURNS _Pragma("clang loop vectorize(disable) unroll(disable)")

namespace lazuli::machines::g {
namespace {

using namespace runtime;

constinit thread_local Processor* running = nullptr; // for the code by which the runtime enters the machine

// What a thunk stands for. A loop of tail calls leaves a chain of indirections, which is walked only once.
LAZULI_RULE inline Value resolved(Value thunk) {
    if (isUpdated(thunk))
        return thunk.field(0);
    if (thunk.header() != headerOf(aliasInfo))
        return thunk;
    Value end = endOfAliases(thunk);
    return end.isThunk() ? end : update(thunk, end);
}

// UPDATE leaves an indirection where the paper copies, since nodes differ in size. A node that is to become itself
// stays a hole.
LAZULI_RULE inline void overwrite(Value root, Value node) {
    node = endOfAliases(node);
    if (!node.isThunk())
        update(root, node);
    else if (node != root)
        alias(root, node);
}

// Whether a value that no arm takes is at least of their type.
bool isOfKind(Value value, const Choice::Arm& arm) {
    Word family = arm.source->fields.empty() ? familyOf(Value{arm.key}) : arm.key >> headerFamilyShift;
    return isConstructor(value) && familyOf(value) == family && family != TupleFamily;
}

} // namespace

// One run of the machine, from some code to its end. There is a function for each instruction.
template <bool Watched>
class Processor::Run {
public:
    static Result toEnd(Processor& processor, Mutator mutator, const Instruction* code, Value* bottom) {
        Run run(processor, mutator, code, bottom);
        // clang-format off
#define LAZULI_ADDRESS(opcode, ...) &&at##opcode,
#define LAZULI_STEP(name, ...) at##name: run.watch(false); run.on##name(); goto* steps[size_t(run.c_->opcode)];
        static const void* const steps[] = {LAZULI_G_INSTRUCTIONS(LAZULI_ADDRESS) &&atEnd};
        goto* steps[size_t(code->opcode)];
        LAZULI_G_INSTRUCTIONS(LAZULI_STEP)
#undef LAZULI_STEP
#undef LAZULI_ADDRESS
        // clang-format on
    atEnd:
        run.publish();
        return {run.heap_, run.top()};
    }

private:
    LAZULI_RULE Run(Processor& processor, Mutator mutator, const Instruction* code, Value* bottom)
        : processor_(processor), c_(code), s_(mutator.roots), bottom_(bottom), v_(processor.values_->top),
          d_(reinterpret_cast<Saved*>(processor.dump_->top)), heap_(mutator.heap) {}

    // Figure 10

    // ⟨EVAL.c, n.s, G[n = AP n1 n2], D⟩ ⇒ ⟨UNWIND.[], n.[], G, (c, s).D⟩, and a CONSTR or a FUN stays as it is.
    LAZULI_RULE void onEval() {
        if (top().isThunk())
            top() = resolved(top());
        if (!top().isThunk())
            return next();
        save(s_ - 1);
        do
            watch(true);
        while (!unwindOnce());
    }

    LAZULI_RULE void onUnwind() {
        while (!unwindOnce())
            watch(true);
    }

    // PUSH m: ⟨n0 … nm.s⟩ ⇒ ⟨nm.n0 … nm.s⟩
    LAZULI_RULE void onPush() { pushAndGoOn(at(c_->m)); }

    // PUSHGLOB f: ⟨s⟩ ⇒ ⟨nf.s⟩, with the node nf of Figure 11
    LAZULI_RULE void onPushGlobal() { pushAndGoOn(c_->global->node); }

    // POP m: ⟨n1 … nm.s⟩ ⇒ ⟨s⟩
    LAZULI_RULE void onPop() {
        s_ -= c_->m;
        next();
    }

    // UPDATE m: ⟨n0.n1 … nm.s, G[n0 = N0, nm = Nm]⟩ ⇒ ⟨n1 … nm.s, G[n0 = N0, nm = N0]⟩
    LAZULI_RULE void onUpdate() {
        overwrite(at(c_->m), top());
        count(&Counters::updates);
        --s_;
        next();
    }

    // MKAP: ⟨n1.n2.s, G⟩ ⇒ ⟨n'.s, G[n' = AP n1 n2]⟩
    LAZULI_RULE void onMakeApply() { gather(ThunkTag, headerOf(applyInfo), 2, applyWords); }

    // CONSTR k m: ⟨n1 … nm.s, G⟩ ⇒ ⟨n'.s, G[n' = CONSTR k n1 … nm]⟩. If m is 0, the node exists already.
    LAZULI_RULE void onConstruct() { gather(c_->shape->tag, c_->shape->header, c_->m, 1 + c_->m); }
    LAZULI_RULE void onConstant() { pushAndGoOn(c_->constant); }

    // Section 3.7

    // ADD: ⟨n1.n2.s, G[n1 = CONSTR i1, n2 = CONSTR i2]⟩ ⇒ ⟨n'.s, G[n' = CONSTR i1 + i2]⟩
    LAZULI_RULE void onPrimitive() {
        Value* operands = s_ - c_->m;
        forgetDead(operands);
        Value result = resultOf(operands, s_);
        s_ = operands;
        pushAndGoOn(result);
    }

    // JFALSE l: ⟨n.s⟩ ⇒ ⟨s⟩, and the code goes on at LABEL l if G[n = CONSTR 0]
    LAZULI_RULE void onJumpUnless() { jumpIfFalse(*--s_); }

    // Section 3.8, for the code of Figure 12

    // ADD: ⟨i1.i2.v⟩ ⇒ ⟨(i1 + i2).v⟩
    LAZULI_RULE void onBasic() {
        Value* operands = v_ - c_->m;
        *operands = resultOf(operands, v_);
        v_ = operands + 1;
        next();
    }

    // JFALSE l: ⟨i.v⟩ ⇒ ⟨v⟩, and the code goes on at LABEL l if i = 0
    LAZULI_RULE void onJumpIfZero() { jumpIfFalse(*--v_); }
    LAZULI_RULE void onJump() { c_ = c_->target; }

    // PUSHBASIC k: ⟨v⟩ ⇒ ⟨k.v⟩
    LAZULI_RULE void onPushBasic() {
        *v_++ = c_->constant;
        next();
    }

    // GET: ⟨n.s, G[n = CONSTR k], v⟩ ⇒ ⟨s, G, k.v⟩
    LAZULI_RULE void onGet() {
        *v_++ = *--s_;
        next();
    }

    // BCONSTR: ⟨s, G, k.v⟩ ⇒ ⟨n'.s, G[n' = CONSTR k], v⟩
    LAZULI_RULE void onBox() { pushAndGoOn(*--v_); }

    // Section 3.2, which gives these in words

    // CASE … k:l …: with ⟨n.s, G[n = CONSTR k n1 … nm]⟩, the code goes on at LABEL l
    LAZULI_RULE void onCase() {
        const auto& [arms, otherwise] = *c_->choice;
        Word key = top().isPointer() ? top().header() : top().bits;
        auto arm = std::ranges::lower_bound(arms, key, {}, &Choice::Arm::key);
        if (arm != arms.end() && arm->key == key)
            c_ = arm->target;
        else if (otherwise && (processor_.typed_ || isOfKind(top(), arms.front())))
            c_ = otherwise->target;
        else
            stuck(site(), "a value of the kind that the patterns test");
    }

    // SPLIT m: ⟨n.s, G[n = CONSTR k n1 … nm]⟩ ⇒ ⟨n1 … nm.s, G⟩
    LAZULI_RULE void onSplit() {
        pushFields(*--s_, c_->m);
        next();
    }

    // Section 3.9, which describes the techniques but names only UPDATEAP. The other instructions are ours.

    // ALLOC m: ⟨s, G⟩ ⇒ ⟨n1 … nm.s, G[n1 = HOLE, …, nm = HOLE]⟩
    LAZULI_RULE void onAllocate() {
        reserve(applyWords * c_->m);
        for (uint32_t i = 0; i < c_->m; ++i) {
            *s_++ = allocate(ThunkTag, headerOf(c_->owner->hole), applyWords);
            top().field(0) = {};
        }
        next();
    }

    // SLIDE m n: ⟨a1 … am.b1 … bn.s⟩ ⇒ ⟨a1 … am.s⟩
    LAZULI_RULE void onSlide() {
        Value *end = s_, *kept = s_ - c_->m;
        s_ = kept - c_->n;
        LAZULI_FEW_TURNS
        while (kept != end)
            *s_++ = *kept++;
        next();
    }

    // MKVAP f: ⟨n1 … na.s, G⟩ ⇒ ⟨n'.s, G[n' = VAP f n1 … na]⟩, where f = FUN a cf
    LAZULI_RULE void onMakeVector() { gather(ThunkTag, headerOf(c_->global->vector), c_->m, c_->global->vector.words); }

    // ⟨CALL f.c, n1 … na.n.s, D⟩ ⇒ ⟨cf, n1 … na.n.[], (c, s).D⟩
    LAZULI_RULE void onCall() {
        save(s_ - c_->m - 1);
        onTailCall();
    }

    // ⟨JFUN f.c⟩ ⇒ ⟨cf⟩
    LAZULI_RULE void onTailCall() { enter(*c_->global); }

    // UPDATEAP m: ⟨nf.na.n1 … nm.s, G⟩ ⇒ ⟨n1 … nm.s, G[nm = AP nf na]⟩
    LAZULI_RULE void onUpdateApply() {
        Value root = at(c_->m + 1);
        root.header() = headerOf(applyInfo);
        currentHeap().store(root.field(0), at(0));
        currentHeap().store(root.field(1), at(1));
        count(&Counters::updates);
        s_ -= 2;
        next();
    }

    // UPDATEBASIC m = BCONSTR; UPDATE m
    LAZULI_RULE void onUpdateBasic() {
        update(at(c_->m - 1), *--v_);
        count(&Counters::updates);
        next();
    }

    // PUSHEVAL m = PUSH m; EVAL
    LAZULI_RULE void onPushEval() {
        Value node = at(c_->m);
        *s_++ = node;
        onEval();
    }

    // RET m = POP m; UNWIND
    LAZULI_RULE void onReturn() {
        s_ -= c_->m;
        onUnwind();
    }

    // UNWIND, of Figure 10

    // Makes one transition, and says whether the next instruction is no longer UNWIND.
    LAZULI_RULE bool unwindOnce() {
        Value node = top() = endOfAliases(top());
        size_t arguments = s_ - 1 - bottom_;
        // ⟨UNWIND.c, n.[], G[n = CONSTR k n1 … nm], (cr, sr).D⟩ ⇒ ⟨cr, n.sr, G, D⟩
        if (!node.isThunk() && arguments == 0)
            return restore();
        if (!node.isThunk() && !isFunction(node))
            stuck(site(), "a function");
        // ⟨UNWIND.c, n.s, G[n = AP n1 n2]⟩ ⇒ ⟨UNWIND.c, n1.n.s, G⟩
        if (isApply(node.header())) {
            *s_++ = node.field(0);
            return false;
        }
        const Info& info = infoOf(node.header());
        const Global* global = node.isThunk() ? globalOfVector(info) : globalOfFunction(info);
        if (!global)
            return reduceForeign();
        // Section 3.9: ⟨UNWIND.c, n.s, G[n = VAP f n1 … na]⟩ ⇒ ⟨cf, n1 … na.n.s, G⟩
        if (node.isThunk()) {
            Value* root = s_ - 1;
            pushFields(node, global->arity);
            return reduce(root, *global);
        }
        // ⟨UNWIND.c, n.n1 … nk.[], G[n = FUN a cf], (cr, sr).D⟩ ⇒ ⟨cr, nk.sr, G, D⟩ if k < a,
        if (arguments < global->arity)
            return returnFunction(arguments);
        // and otherwise ⟨cf, A(n1) … A(na).na … nk.[], G, (cr, sr).D⟩, where A gives the argument of an AP.
        LAZULI_FEW_TURNS
        for (uint32_t i = 0; i < global->arity; ++i)
            at(i) = at(i + 1).field(1);
        return reduce(&at(global->arity), *global);
    }

    // The root becomes a hole, so that it holds nothing, and a value that depends on itself is found out.
    LAZULI_RULE bool reduce(Value* root, const Global& function) {
        protocol::blackHole(protocol::direct, root->bits, headerOf(function.hole));
        protocol::noteFrame(protocol::direct, root->bits, root);
        enter(function);
        return true;
    }

    // There are too few arguments, so each node of the spine is a value. The runtime tells that by the pointer.
    LAZULI_RULE bool returnFunction(size_t arguments) {
        reserve(applyWords * arguments);
        for (; s_ - 1 != bottom_; --s_) {
            if (!at(1).isThunk())
                continue;
            Value partial = allocate(FirstTag, headerOf(partialInfo), applyWords);
            partial.field(0) = at(0);
            partial.field(1) = at(1).field(1);
            at(1) = update(at(1), partial);
        }
        return restore();
    }

    // The spine ends in what the runtime made: the rest of the input, say, or a free variable. A hole's code fails.
    LAZULI_RULE bool reduceForeign() {
        Mutator mutator = leave();
        if (top().isThunk()) {
            top() = mutator.evaluate(top());
        } else {
            Value result = callFunction(mutator, at(0), at(1).field(1));
            --s_;
            top() = update(top(), result);
        }
        heap_ = mutator.heap;
        return false;
    }

    // The dump, the stacks and the heap

    // Starts a new stack at `bottom`, where the result will be.
    LAZULI_RULE void save(Value* bottom) {
        forgetDead(bottom);
        *d_++ = {c_ + 1, bottom_, c_[1].reach};
        bottom_ = bottom;
    }

    LAZULI_RULE bool restore() {
        --d_;
        c_ = d_->code;
        bottom_ = d_->stack;
        return true;
    }

    // Before work that may be long. `result` is where it will leave the top of the stack.
    LAZULI_RULE void forgetDead(Value* result) {
        for (uint64_t dead = c_->dead & ~uint64_t(1); dead; dead &= dead - 1)
            result[-std::countr_zero(dead)] = forgotten;
    }

    LAZULI_RULE void enter(const Global& function) {
        count(&Counters::calls);
        c_ = function.code.data();
    }

    LAZULI_RULE void jumpIfFalse(Value condition) {
        if (condition == Value::ofBool(true))
            next();
        else if (condition == Value::ofBool(false))
            c_ = c_->target;
        else
            stuck(site(), "a Boolean");
    }

    LAZULI_RULE Value resultOf(Value* operands, const Value* end) {
        Operation& operation = *c_->operation;
        Value result;
        if (operands != end && !operation.reversed && performAtOnce(operation.op, *operands, end[-1], result))
            return result;
        if (!operation.site)
            operation.site = site();
        Mutator mutator = leave();
        result = perform(mutator, operation, operands);
        heap_ = mutator.heap;
        return result;
    }

    LAZULI_RULE Value& at(size_t offset) { return *(s_ - 1 - offset); }
    LAZULI_RULE Value& top() { return s_[-1]; }
    LAZULI_RULE void next() { ++c_; }

    LAZULI_RULE void pushAndGoOn(Value node) {
        *s_++ = node;
        next();
    }

    // The first ends on top.
    LAZULI_RULE void pushFields(Value node, size_t count) {
        LAZULI_FEW_TURNS
        while (count-- > 0)
            *s_++ = node.field(count);
    }

    // Replaces the top pointers by a new node that holds them.
    LAZULI_RULE void gather(Tag tag, Word header, size_t fields, size_t words) {
        reserve(words);
        Value node = allocate(tag, header, words);
        LAZULI_FEW_TURNS
        for (size_t i = 0; i < fields; ++i)
            node.field(i) = *--s_;
        pushAndGoOn(node);
    }

    LAZULI_RULE void reserve(size_t words) {
        if (lacksRoom(heap_, words)) [[unlikely]]
            heap_ = currentHeap().collect(heap_, leave().roots, words);
    }

    LAZULI_RULE Value allocate(Tag tag, Word header, size_t words) {
        count(&Counters::cells);
        return runtime::allocate(heap_, tag, header, words);
    }

    // Before a call of the runtime, which may collect or run the machine again.
    LAZULI_RULE Mutator leave() {
        publish();
        *s_ = c_->reach;
        return {heap_, s_ + 1};
    }

    LAZULI_RULE void publish() {
        processor_.values_->top = v_;
        processor_.dump_->top = reinterpret_cast<Value*>(d_);
    }

    // Of the instruction in hand, or else of its function.
    LAZULI_RULE Site site() { return processor_.siteOf(c_->source ? c_->source->span : c_->owner->span); }

    LAZULI_RULE void count(uint64_t Counters::* counter) {
        if constexpr (Watched)
            ++(processor_.monitor_->counters.*counter);
    }

    LAZULI_RULE void watch(bool unwinding) {
        if constexpr (Watched) {
            const auto* dump = reinterpret_cast<const Saved*>(processor_.dump_->base());
            State& state = processor_.state_;
            state = {c_, unwinding, {bottom_, s_}, {processor_.values_->base(), v_}, {dump, d_}};
            size_t pointers = s_ - currentStacks().roots().front().base();
            processor_.monitor_->instruction(processor_.machine_, pointers + state.values.size() + state.dump.size());
        }
    }

    Processor& processor_;
    const Instruction* c_;
    Value* s_; // each stack's first free place
    Value* bottom_;
    Value* v_;
    Saved* d_;
    Word* heap_;
};

Processor::Processor(const Machine& machine, Code& code, bool typed) : machine_(machine), code_(code), typed_(typed) {
    entry_.name = entry_.label = Symbol("<runtime>");
    for (Opcode opcode : {Opcode::MakeApply, Opcode::Eval, Opcode::End})
        entry_.code.push_back({.opcode = opcode, .owner = &entry_});
}

Value Processor::start(Mutator& mutator, Monitor* monitor) {
    running = this;
    monitor_ = monitor;
    values_ = &currentStacks().add();
    dump_ = &currentStacks().add();
    // An earlier run may have evaluated the constants.
    for (const Global& global : code_.globals) {
        if (global.arity == 0) {
            global.node.header() = headerOf(global.vector);
            global.node.field(0) = global.whole;
        }
    }
    return run(mutator, code_.globals.front().code.data(), {});
}

Value Processor::evaluate(Mutator& mutator, Value node) {
    return run(mutator, &entry_.code[1], {node});
}

Value Processor::apply(Mutator& mutator, Value function, Value argument) {
    return run(mutator, entry_.code.data(), {argument, function});
}

Value Processor::run(Mutator& mutator, const Instruction* code, std::initializer_list<Value> stack) {
    Mutator inner{mutator.heap, std::ranges::copy(stack, mutator.roots).out};
    return mutator.take((monitor_ ? Run<true>::toEnd : Run<false>::toEnd)(*this, inner, code, mutator.roots));
}

LAZULI_CODE Result evaluateNode(Word* heap, Value* roots, Value self) {
    Mutator mutator{heap, roots};
    Value value = running->evaluate(mutator, self);
    return mutator.result(value);
}

LAZULI_CODE Result evaluateHole(Word*, Value*, Value self) {
    const auto* global = reinterpret_cast<const Global*>(self.header() - offsetof(Global, hole));
    stop(running->siteOf(global->span), "infinite loop: this value depends on itself");
}

LAZULI_CODE Result applyNode(Word* heap, Value* roots, Value self, Value argument, Value, Value, Value, Value, Value,
                             Value) {
    Mutator mutator{heap, roots};
    Value value = running->apply(mutator, self, argument);
    return mutator.result(value);
}

} // namespace lazuli::machines::g
