// Constant folding. It must agree with compiled code to the bit, so it leaves alone what the C library computes.
#include "optimize/simplify/simplifier.h"

namespace lazuli::optimize {

using namespace core;

namespace {

// Ints are 63 bits wide.
int64_t wrap(uint64_t bits) {
    return int64_t(bits << 1) >> 1;
}

template <typename T>
bool holds(Op comparison, T left, T right) {
    switch (comparison) {
    case Op::Equal: return left == right;
    case Op::NotEqual: return left != right;
    case Op::Less: return left < right;
    case Op::LessEqual: return left <= right;
    case Op::Greater: return left > right;
    default: return left >= right;
    }
}

// What places a constant among those of its type.
std::optional<int64_t> rank(const Expr& atom) {
    if (const auto* number = constantOf<int64_t>(atom))
        return *number;
    if (const auto* character = constantOf<Char>(atom))
        return character->code;
    if (const auto* construct = atom.as<Construct>())
        return construct->constructor->position;
    return std::nullopt;
}

std::optional<Constant> foldInts(Op op, int64_t a, int64_t b) {
    switch (op) {
    case Op::Add: return wrap(uint64_t(a) + b);
    case Op::Subtract: return wrap(uint64_t(a) - b);
    case Op::Multiply: return wrap(uint64_t(a) * b);
    case Op::Divide: return b == 0 ? std::nullopt : std::optional<Constant>(wrap(a / b));
    case Op::Remainder: return b == 0 ? std::nullopt : std::optional<Constant>(a % b);
    case Op::Negate: return wrap(-uint64_t(a));
    case Op::BitAnd: return a & b;
    case Op::BitOr: return a | b;
    case Op::BitXor: return a ^ b;
    case Op::BitComplement: return ~a;
    case Op::ShiftLeft: return uint64_t(b) < 63 ? wrap(uint64_t(a) << b) : 0;
    case Op::Ord: return a;
    case Op::Chr: return a == int32_t(a) ? std::optional<Constant>(Char{a}) : std::nullopt;
    case Op::IntToDouble: return double(a);
    case Op::IntToInteger:
        return a == int32_t(a) ? std::optional<Constant>(BigInteger{Symbol(std::to_string(a))}) : std::nullopt;
    default: return std::nullopt;
    }
}

std::optional<Constant> foldDoubles(Op op, double a, double b) {
    double result = 0;
    switch (op) {
    case Op::DoubleAdd: result = a + b; break;
    case Op::DoubleSubtract: result = a - b; break;
    case Op::DoubleMultiply: result = a * b; break;
    case Op::DoubleDivide: result = a / b; break;
    case Op::DoubleNegate: result = -a; break;
    default: return std::nullopt;
    }
    return result;
}

} // namespace

Expr* fold(Program& program, const Primitive& primitive) {
    if (primitive.operands.empty() || primitive.operands.size() > 2)
        return nullptr;
    Expr* first = primitive.operands.front();
    Expr* second = primitive.operands.back();
    std::optional<int64_t> a = rank(*first), b = rank(*second);
    const auto *x = constantOf<double>(*first), *y = constantOf<double>(*second);
    if (isComparison(primitive.op) && ((a && b) || (x && y))) {
        bool truth = x ? holds(primitive.op, *x, *y) : holds(primitive.op, *a, *b);
        return program.remake<Construct>(primitive, &boolConstructor(truth));
    }
    if (std::optional<Constant> value = a && b   ? foldInts(primitive.op, *a, *b)
                                        : x && y ? foldDoubles(primitive.op, *x, *y)
                                                 : std::nullopt)
        return program.remake<Literal>(primitive, *value);

    bool adds = primitive.op == Op::Add;
    bool multiplies = primitive.op == Op::Multiply;
    if (((adds || primitive.op == Op::Subtract) && b == 0) || ((multiplies || primitive.op == Op::Divide) && b == 1))
        return first;
    return (adds && a == 0) || (multiplies && a == 1) ? second : nullptr;
}

} // namespace lazuli::optimize
