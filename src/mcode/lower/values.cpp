// Between the ways in which a value can be held: thunk, evaluated word, boxed and unboxed Double.
#include "mcode/lower/lowering.h"

namespace lazuli::mcode {

using namespace core;

BodyLowering::Branch::~Branch() {
    for (auto& trail = lowering_.trail_; trail.size() > start_; trail.pop_back())
        lowering_.shared_.bound[trail.back().first].held = trail.back().second;
}

void BodyLowering::bind(const Variable* variable, const Held& value) {
    trail_.emplace_back(variable, std::exchange(shared_.bound[variable].held, value));
}

Held BodyLowering::held(const Expr& atom) {
    if (std::optional<Held> known = shared_.constant(atom))
        return *known;
    return Held::ofThunk(allocate({runtime::ThunkTag, data_.stringThunk(constantOf<String>(atom)->bytes)}));
}

Held BodyLowering::heldAs(Representation representation, Operand operand) const {
    if (build_.typeOf(operand) == Type::Double)
        return Held::ofDouble(operand);
    return representation == Representation::Lazy ? Held::ofThunk(operand) : Held::ofValue(operand);
}

Held BodyLowering::evaluate(const Held& value, Representation expected, runtime::Word tagBits) {
    if (value.evaluated)
        return value;
    Type type = typeOf(expected) == Type::Word ? Type::Word : Type::Value;
    // An Int differs from a thunk in its lowest bit, and any other value in the next two.
    if (expected == Representation::Int)
        tagBits = 1;
    else if (expected == Representation::Immediate || expected == Representation::Double)
        tagBits = notIntTagBits;
    if (giveUp_)
        return Held::ofValue(valueIfReady(*value.word, type, tagBits));
    return Held::ofValue(build_.compute(Opcode::Eval, type, {*value.word}, int64_t(tagBits)));
}

Held BodyLowering::evaluate(const Expr& atom, runtime::Word tagBits) {
    const Variable* variable = variableOf(atom);
    Held value =
        evaluate(held(atom), variable ? representations_.onceEvaluated(variable) : Representation::Evaluated, tagBits);
    // A top-level thunk's value is not held on to, so that the collector can still free what has been consumed.
    if (variable && !variable->global && !shared_.module.byName)
        bind(variable, value);
    return value;
}

Operand BodyLowering::boxed(const Held& value) {
    if (value.word)
        return *value.word;
    if (!value.real->isRegister())
        return data_.boxedDouble(value.real->bits);
    return allocate(
        {runtime::FirstTag, {Operand::ofWord(runtime::blockHeader(runtime::Block::Double, 1)), *value.real}});
}

Operand BodyLowering::unboxed(const Held& value) {
    return value.real ? *value.real : build_.load(Type::Double, *value.word, runtime::FirstTag, 1);
}

Operand BodyLowering::boxed(const Expr& atom) {
    Held value = held(atom);
    if (!value.word) {
        value.word = boxed(value);
        if (const Variable* variable = variableOf(atom))
            bind(variable, value);
    }
    return *value.word;
}

Operand BodyLowering::unboxed(const Expr& atom) {
    Held value = evaluate(atom);
    if (!value.real) {
        value.real = unboxed(value);
        if (const Variable* variable = variableOf(atom); variable && !variable->global)
            bind(variable, value);
    }
    return *value.real;
}

Operand BodyLowering::convert(const Held& value, Representation representation) {
    if (representation == Representation::Lazy)
        return boxed(value);
    Held evaluated = evaluate(value, representation);
    return representation == Representation::Double ? unboxed(evaluated) : boxed(evaluated);
}

} // namespace lazuli::mcode
