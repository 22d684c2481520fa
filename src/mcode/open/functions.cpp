// Entering a function or a thunk, and calling one.
#include "mcode/open/lowering.h"
#include "runtime/protocol.h"

#include <algorithm>

namespace lazuli::mcode::open {

using namespace core;

BodyLowering::BodyLowering(ModuleLowering& shared, const Body& body)
    : shared_(shared), rules_(shared.code.rules), body_(body), function_(shared.code.module.functions[body.id]),
      build_(function_) {}

Function BodyLowering::run() {
    self_ = build_.addParameter(build_.newBlock(), Type::Value);
    if (!body_.source)
        lower(*shared_.program.main, {Destination::Return});
    else if (function_.kind == Function::Kind::Thunk)
        lowerThunk();
    else
        lowerFunction();
    return std::move(function_);
}

void BodyLowering::loadCaptured(runtime::Tag tag) {
    size_t word = 1 + shared_.noteWords;
    for (const Variable* variable : body_.captured)
        shared_.bound[variable].value = build_.load(Type::Value, self_, tag, word++);
}

void BodyLowering::lowerThunk() {
    loadCaptured(runtime::ThunkTag);
    // By name, a value that needs itself takes no step that could stop it, so it is made to run out of stack.
    if (rules_.strategy == Strategy::Name && body_.recursive)
        return deliver(evaluate(*body_.source), true, {Destination::Return});
    if (rules_.strategy == Strategy::Name)
        return lower(*body_.source, {Destination::Return});

    build_.emit(Opcode::BlackHole, {}, {self_, Operand::ofStatic(body_.info.index, runtime::protocol::toBlackHole)});
    lower(*body_.source, {Destination::Update});
    if (!update_)
        return;
    build_.continueIn(*update_);
    Operand value = build_.parameter(*update_, 0);
    BlockId done = newBlock(0);
    jumpIf(build_.flag(Opcode::Equal, build_.word(Opcode::And, value, 1), 0), done, {});
    jumpIf(build_.flag(Opcode::Equal, build_.load(Type::Word, self_, runtime::ThunkTag, 1), noNote.bits), done, {});
    callEngine("lz_open_inherit", {self_, value}, Type::Word);
    build_.end(Opcode::Jump, {}, {done});
    build_.continueIn(done);
    build_.end(Opcode::Redirect, {self_, value});
}

void BodyLowering::lowerFunction() {
    const Expr& source = *body_.source;
    const auto* lambda = source.as<Lambda>();
    Symbol name = lambda ? lambda->name : source.to<Equations>().name;
    Operands arguments(lambda ? lambda->parameters.size() : source.to<Equations>().arity());
    shared_.code.largestArity = std::max(shared_.code.largestArity, arguments.size());
    for (Operand& argument : arguments)
        argument = build_.addParameter(0, Type::Value);

    BlockId refused = newBlock(0);
    if (!name.empty() && name == rules_.watched)
        jumpIf(build_.flag(Opcode::NotEqual, callEngine("lz_open_watch", {}, Type::Word), 0), refused, {});
    if (lambda && !lambda->isOperator)
        spend(rules_.countsAll() ? int64_t(arguments.size()) : 1, refused, {});
    loadCaptured(runtime::FirstTag);

    Destination to{Destination::Return};
    if (isSkipped(name)) {
        to = {Destination::Block, newBlock(1)};
        callEngine("lz_open_begin_stride", {intOperand(lambda != nullptr)}, Type::Word);
    }
    if (lambda) {
        Received received;
        for (size_t i = 0; i < arguments.size(); ++i)
            received.emplace_back(lambda->parameters[i], shared_.bound[lambda->parameters[i]].value = arguments[i]);
        if (rules_.strategy != Strategy::Name)
            receive(received);
        lower(*lambda->body, to);
    } else {
        lowerClauses(source, arguments, to);
    }
    if (isSkipped(name)) {
        build_.continueIn(to.block);
        callEngine("lz_open_end_stride", {}, Type::Word);
        build_.end(Opcode::Return, {build_.parameter(to.block, 0)});
    }

    if (!build_.isReached(refused))
        return;
    build_.continueIn(refused);
    arguments.insert(arguments.begin(), self_);
    Operand call = frame({Site::Kind::Call, &source}, {}, arguments);
    build_.end(Opcode::Return, {callEngine("lz_open_refuse_call", {call})});
}

// In an untyped program, data can be applied too, and is then stuck.
Operand BodyLowering::callable(Operand function) {
    if (shared_.pure || rules_.typed)
        return function;
    BlockId ready = newBlock(1);
    jumpIf(hasTag(function, runtime::FirstTag), ready, {function});
    build_.end(Opcode::Jump, {callEngine("lz_open_inert", {function})}, {ready});
    build_.continueIn(ready);
    return build_.parameter(ready, 0);
}

void BodyLowering::lowerCall(const Apply& apply, const Destination& to) {
    std::vector<Expr*> spine;
    const Apply* inner = &apply;
    for (const Apply* next = inner; next; next = next->function->as<Apply>()) {
        inner = next;
        spine.insert(spine.end(), inner->arguments.rbegin(), inner->arguments.rend());
    }
    const Expr& head = *spine.emplace_back(inner->function);
    std::ranges::reverse(spine);

    // A function that has to be computed is, unless arguments may hold it up first, computed in place.
    bool inPlace = rules_.strategy != Strategy::Value && needsWork(head);
    Operand function = inPlace ? evaluate(head) : Operand();
    Operands operands = evaluateArguments(Expressions(spine).subspan(inPlace), {Site::Kind::Call, &apply}, to);
    if (!inPlace)
        function = operands.front();
    std::span<const Operand> arguments = std::span(operands).subspan(!inPlace);

    const Expr* known = head.is<Name>() ? shared_.bound[variableOf(head)].function : &head;
    size_t arity = !known                   ? 0
                   : known->is<Lambda>()    ? known->to<Lambda>().parameters.size()
                   : known->is<Equations>() ? known->to<Equations>().arity()
                                            : 0;
    if (arity == 0)
        function = callable(inPlace ? function : evaluate(function));
    for (bool direct = arity > 0 && arity <= arguments.size();; direct = false) {
        size_t count = direct ? arity : std::min(arguments.size(), runtime::maxApplied);
        Operands call{function};
        if (direct)
            call.insert(call.begin(), Operand::ofFunction(shared_.codeOf(*known)));
        call.insert(call.end(), arguments.begin(), arguments.begin() + count);
        arguments = arguments.subspan(count);
        Opcode opcode = direct ? Opcode::Call : Opcode::Apply;
        if (arguments.empty())
            return finishCall(opcode, std::move(call), to);
        function = callable(build_.compute(opcode, Type::Value, std::move(call)));
    }
}

void BodyLowering::finishCall(Opcode opcode, Operands operands, const Destination& to) {
    if (to.kind == Destination::Return)
        return build_.end(opcode == Opcode::Call ? Opcode::TailCall : Opcode::TailApply, std::move(operands));
    bool updates = to.kind == Destination::Update;
    deliver(build_.compute(opcode, Type::Value, std::move(operands), updates), !updates, to);
}

} // namespace lazuli::mcode::open
