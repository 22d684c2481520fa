// Attempts: a thunk's code, run at once with every evaluation and failure turned into a way out. Only if one is taken
// is the thunk made.
#include "mcode/lower/lowering.h"

namespace lazuli::mcode {

using namespace core;

void BodyLowering::attempt(const Group& group) {
    const Binding& binding = group.bindings.front();
    Destination to{Destination::Block, {Representation::Lazy}, build_.newBlock()};
    Operand result = build_.addParameter(to.block, Type::Value);
    BlockId suspend = build_.newBlock();
    {
        Branch trial(*this);
        giveUp_ = suspend;
        lower(*binding.value, to);
        giveUp_.reset();
    }
    if (build_.isReached(suspend)) {
        Branch fallback(*this);
        build_.continueIn(suspend);
        allocate(group);
        build_.end(Opcode::Jump, {*shared_.bound[binding.variable].held.word}, {to.block});
    }
    build_.continueIn(to.block);
    bind(binding.variable, Held::ofThunk(result));
}

Operand BodyLowering::valueIfReady(Operand word, Type type, runtime::Word tagBits) {
    BlockId ready = build_.newBlock();
    BlockId thunk = build_.newBlock();
    Operand value = build_.addParameter(ready, type);
    build_.leaveIf(build_.flag(Opcode::Equal, build_.word(Opcode::And, word, tagBits), runtime::ThunkTag & tagBits),
                   thunk);
    build_.end(Opcode::Jump, {word}, {ready});

    build_.continueIn(thunk);
    Operand header = build_.load(Type::Word, word, runtime::ThunkTag, 0);
    build_.leaveIf(build_.flag(Opcode::NotEqual, header, runtime::Indirection), *giveUp_);
    build_.end(Opcode::Jump, {build_.load(type, word, runtime::ThunkTag, 1)}, {ready});
    build_.continueIn(ready);
    return value;
}

void BodyLowering::fail(std::vector<Operand> failure) {
    if (giveUp_)
        build_.end(Opcode::Jump, {}, {*giveUp_});
    else
        build_.end(Opcode::Fail, std::move(failure));
}

void BodyLowering::failIf(Operand condition, std::vector<Operand> failure) {
    BlockId failing = build_.newBlock();
    BlockId next = build_.newBlock();
    build_.end(Opcode::Branch, {condition}, {failing, next});
    build_.continueIn(failing);
    fail(std::move(failure));
    build_.continueIn(next);
}

} // namespace lazuli::mcode
