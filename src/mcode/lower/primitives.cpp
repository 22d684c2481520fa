// Primitives.
#include "mcode/lower/arithmetic.h"
#include "mcode/lower/lowering.h"
#include "mcode/runtime_primitives.h"

namespace lazuli::mcode {

using namespace core;

namespace {

struct RuntimeCall {
    Op op;
    std::string_view entry;
    bool takesSite;
};

#define LAZULI_CALL(op, entry) {Op::op, #entry, takesSite(runtime::entry)},
constexpr RuntimeCall runtimeCalls[] = {LAZULI_RUNTIME_PRIMITIVES(LAZULI_CALL)};
#undef LAZULI_CALL

} // namespace

std::optional<Held> BodyLowering::primitive(const Primitive& primitive) {
    const std::vector<Expr*>& operands = primitive.operands;
    if (primitive.op == Op::MakeArray)
        if (const Variable* combine = variableOf(*operands[2]);
            combine && takesHead(representations_.functionOf(combine)))
            return callRuntime(primitive, "lz_array_of_firsts", true);
    for (const RuntimeCall& call : runtimeCalls)
        if (call.op == primitive.op)
            return callRuntime(primitive, call.entry, call.takesSite);
    if (isComparison(primitive.op)) {
        std::vector<Operand> choice{compare(primitive), Operand::ofValue(runtime::Value::ofBool(true)),
                                    Operand::ofValue(runtime::Value::ofBool(false))};
        return Held::ofValue(build_.compute(Opcode::Select, Type::Word, std::move(choice)));
    }
    switch (primitive.op) {
    case Op::Index: return index(primitive);
    case Op::Trace:
        build_.compute(Opcode::Runtime, Type::Word, {Operand::ofExternal("lz_trace"), boxed(*operands[0])});
        return held(*operands[1]);
    case Op::Fail:
    case Op::Exit:
        fail({Operand::ofExternal(primitive.op == Op::Fail ? "lz_fail" : "lz_exit"), boxed(*operands[0])});
        return std::nullopt;
    case Op::NoMatch:
        fail({Operand::ofExternal("lz_fail_at"), Operand::ofText(constantOf<String>(*operands[0])->bytes),
              data_.site(primitive.span)});
        return std::nullopt;
    default:
        if (info(primitive.op).result == 'd')
            return Held::ofDouble(doubleArithmetic(primitive));
        return Held::ofValue(arithmetic(primitive));
    }
}

Held BodyLowering::callRuntime(const Primitive& primitive, std::string_view entry, bool takesSite) {
    const PrimitiveInfo& signature = info(primitive.op);
    shared_.module.catches |= primitive.op == Op::Catch;
    std::vector<Operand> operands{Operand::ofExternal(entry)};
    for (size_t i = 0; i < signature.arity(); ++i)
        operands.push_back(signature.operands[i] == 'd' ? unboxed(*primitive.operands[i])
                                                        : boxed(*primitive.operands[i]));
    if (takesSite)
        operands.push_back(data_.site(primitive.span));
    Operand result = build_.compute(Opcode::Runtime, signature.result == 'i' ? Type::Word : Type::Value, operands);
    return primitive.op == Op::Catch ? Held::ofThunk(result) : Held::ofValue(result);
}

Operand BodyLowering::arithmetic(const Primitive& primitive) {
    if (primitive.op == Op::DoubleToInt)
        return build_.word(Opcode::ShiftLeft,
                           build_.compute(Opcode::ToWord, Type::Word, {unboxed(*primitive.operands[0])}), 1);
    Operand a = boxed(*primitive.operands.front());
    Operand b = boxed(*primitive.operands.back());
    if ((primitive.op == Op::Divide || primitive.op == Op::Remainder) && (b.isRegister() || b.bits == 0))
        failIf(build_.flag(Opcode::Equal, b, 0),
               {Operand::ofExternal("lz_fail_at"), Operand::ofText(Symbol("division by zero")),
                data_.site(primitive.span)});
    return intArithmetic(build_, primitive.op, a, b);
}

Operand BodyLowering::doubleArithmetic(const Primitive& primitive) {
    if (primitive.op == Op::IntToDouble)
        return build_.compute(Opcode::ToDouble, Type::Double,
                              {build_.word(Opcode::ShiftSigned, boxed(*primitive.operands[0]), 1)});
    std::vector<Operand> operands;
    operands.reserve(primitive.operands.size() + 1);
    for (const Expr* operand : primitive.operands)
        operands.push_back(unboxed(*operand));
    switch (primitive.op) {
    case Op::DoubleAdd: return build_.compute(Opcode::FAdd, Type::Double, operands);
    case Op::DoubleSubtract: return build_.compute(Opcode::FSubtract, Type::Double, operands);
    case Op::DoubleMultiply: return build_.compute(Opcode::FMultiply, Type::Double, operands);
    case Op::DoubleDivide: return build_.compute(Opcode::FDivide, Type::Double, operands);
    case Op::DoubleNegate: return build_.compute(Opcode::FNegate, Type::Double, operands);
    default:
        // The rest have their C names. The `gamma` of the original's C library was the logarithm of Γ.
        operands.insert(operands.begin(),
                        Operand::ofExternal(primitive.op == Op::Gamma ? "lgamma" : info(primitive.op).name));
        return build_.compute(Opcode::Math, Type::Double, operands);
    }
}

Held BodyLowering::index(const Primitive& primitive) {
    Operand array = boxed(*primitive.operands[0]);
    Operand position = boxed(*primitive.operands[1]);
    Operand header = build_.load(Type::Word, array, runtime::FirstTag, 0);
    Operand length = build_.word(Opcode::Subtract, build_.word(Opcode::ShiftRight, header, runtime::blockLengthShift),
                                 runtime::arrayElements);
    Operand lower = build_.load(Type::Word, array, runtime::FirstTag, 1);
    Operand offset = build_.word(Opcode::ShiftRight, build_.word(Opcode::Subtract, position, lower), 1);
    failIf(build_.flag(Opcode::LessEqual, length, offset),
           {Operand::ofExternal("lz_fail_index"), array, position, data_.site(primitive.span)});
    Operand shifted = build_.word(Opcode::Add, array, build_.word(Opcode::Multiply, offset, sizeof(runtime::Word)));
    return Held::ofThunk(build_.load(Type::Value, shifted, runtime::FirstTag, 1 + runtime::arrayElements));
}

// Gives a Flag.
Operand BodyLowering::compare(const Primitive& comparison) {
    const Expr& first = *comparison.operands[0];
    const Expr& second = *comparison.operands[1];
    if (comparison.compared == Compared::Double || held(first).real || held(second).real) {
        Operand left = unboxed(first);
        return compareWords(build_, comparison.op, left, unboxed(second));
    }
    Operand left = boxed(first);
    Operand right = boxed(second);
    // Words decide if either operand's type has no pointers, or for equality with a constant that is not one.
    bool isEquality = comparison.op == Op::Equal || comparison.op == Op::NotEqual;
    auto decides = [&](Operand operand) {
        if (operand.isRegister())
            return build_.typeOf(operand) == Type::Word;
        runtime::Value constant{operand.bits};
        return operand.kind == Operand::Kind::Word &&
               (isEquality || constant.isInt() || constant.is(runtime::CharKind));
    };
    if (comparison.compared == Compared::Int || comparison.compared == Compared::Char || decides(left) ||
        decides(right))
        return compareWords(build_, comparison.op, left, right);
    return compareStructures(comparison, left, right);
}

// Values that are not pointers are ordered as their words are. For the rest, the runtime finds an Order.
Operand BodyLowering::compareStructures(const Primitive& comparison, Operand left, Operand right) {
    BlockId direct = build_.newBlock();
    BlockId done = build_.newBlock();
    Operand answer = build_.addParameter(done, Type::Flag);
    if (comparison.compared == Compared::Any)
        build_.leaveIf(build_.flag(Opcode::Equal, build_.word(Opcode::And, left, 1), 0), direct);
    Operand commonTag = build_.word(Opcode::And, build_.word(Opcode::And, left, right), runtime::TagMask);
    build_.leaveIf(build_.flag(Opcode::Equal, commonTag, runtime::ImmediateTag), direct);

    Operand order = build_.compute(Opcode::Runtime, Type::Word,
                                   {Operand::ofExternal("lz_compare"), left, right, data_.site(comparison.span)});
    Operand holds;
    if (comparison.op == Op::Greater)
        holds = build_.flag(Opcode::Equal, order, runtime::After);
    else if (comparison.op == Op::GreaterEqual)
        holds = build_.flag(Opcode::Below, order, runtime::Unordered);
    else
        holds = compareWords(build_, comparison.op, order, Operand::ofWord(runtime::Same));
    build_.end(Opcode::Jump, {holds}, {done});

    build_.continueIn(direct);
    build_.end(Opcode::Jump, {compareWords(build_, comparison.op, left, right)}, {done});
    build_.continueIn(done);
    return answer;
}

} // namespace lazuli::mcode
