#include "terms/rewriting/arithmetic.h"

#include "support/literal.h"

#include <gmp.h>

#include <algorithm>
#include <cstring>

namespace lazuli::terms::rewriting {
namespace {

using namespace core;
using Answer = std::variant<Constant, PrimitiveFailure>;
using Operands = std::span<const Constant>;

class Integer {
public:
    explicit Integer(const std::string& digits = "0") { mpz_init_set_str(number_, digits.c_str(), 10); }
    explicit Integer(const Constant& constant) : Integer(std::get<BigInteger>(constant).digits.str()) {}
    Integer(const Integer&) = delete;
    Integer& operator=(const Integer&) = delete;
    ~Integer() { mpz_clear(number_); }

    operator mpz_ptr() { return number_; }
    int sign() const { return mpz_sgn(number_); }
    Symbol digits(int base = 10) const {
        std::string text(mpz_sizeinbase(number_, base) + 2, '\0');
        return Symbol(mpz_get_str(text.data(), base, number_));
    }

private:
    mpz_t number_;
};

Answer onIntegers(Op op, Operands operands) {
    Integer a(operands.front()), last(operands.back()), result;
    if ((op == Op::IntegerDivide || op == Op::IntegerRemainder || op == Op::IntegerPowMod) && last.sign() == 0)
        return PrimitiveFailure{"division by zero"};
    switch (op) {
    case Op::IntegerAdd: mpz_add(result, a, last); break;
    case Op::IntegerSubtract: mpz_sub(result, a, last); break;
    case Op::IntegerMultiply: mpz_mul(result, a, last); break;
    case Op::IntegerDivide: mpz_tdiv_q(result, a, last); break;
    case Op::IntegerRemainder: mpz_tdiv_r(result, a, last); break;
    case Op::IntegerNegate: mpz_neg(result, a); break;
    case Op::IntegerIncrement: mpz_add_ui(result, a, 1); break;
    case Op::IntegerDecrement: mpz_sub_ui(result, a, 1); break;
    case Op::IntegerGcd: mpz_gcd(result, a, last); break;
    case Op::IntegerAnd: mpz_and(result, a, last); break;
    case Op::IntegerOr: mpz_ior(result, a, last); break;
    case Op::IntegerRoot:
        if (a.sign() < 0)
            return PrimitiveFailure{"IntegerSqrt: negative number"};
        mpz_sqrt(result, a);
        break;
    case Op::IntegerPowMod: {
        Integer exponent(operands[1]);
        if (exponent.sign() < 0)
            return PrimitiveFailure{"IntegerPowMod: negative exponent"};
        mpz_powm(result, a, exponent, last);
        break;
    }
    default: mpz_fdiv_r_2exp(result, a, 64); return Constant(wrap(mpz_getlimbn(result, 0)));
    }
    return BigInteger{result.digits()};
}

Answer onText(Op op, Operands operands) {
    std::string text = std::get<String>(operands.front()).bytes.str();
    if (op == Op::ParseDouble)
        return Constant(strtod(text.c_str(), nullptr));
    if (op == Op::FormatDouble) {
        DoubleFormat format(text.c_str());
        if (!format.isValid())
            return PrimitiveFailure{"fmtf: not a format for a Double"};
        std::string formatted(format.length(std::get<double>(operands[1])), '\0');
        format.write(formatted.data(), std::get<double>(operands[1]));
        return String{Symbol(formatted)};
    }
    size_t sign = text.starts_with('-');
    size_t digits = strspn(text.c_str() + sign, "0123456789");
    return BigInteger{Integer(digits ? text.substr(0, sign + digits) : "0").digits()};
}

} // namespace

Answer compute(Op op, Operands operands) {
    const Constant& first = operands.front();
    if (op == Op::FormatInteger) {
        int64_t base = std::get<int64_t>(first);
        if (base < 2 || base > 36)
            return PrimitiveFailure{"Integer2String: the base must be from 2 to 36"};
        return String{Integer(operands[1]).digits(int(base))};
    }
    if (op == Op::IntToInteger)
        return BigInteger{Symbol(std::to_string(std::get<int64_t>(first)))};
    if (std::holds_alternative<String>(first))
        return onText(op, operands);
    if (std::holds_alternative<BigInteger>(first))
        return onIntegers(op, operands);
    std::optional<Constant> value = computeInWord(op, first, operands.back());
    return value ? Answer(*value) : PrimitiveFailure{"division by zero"};
}

// No result has more digits than its operands together, and then 3.33 times as many in binary. That text is held twice,
// beside the limbs and GMP's scratch space. A modular power also has a table of up to 512 powers.
size_t workspaceFor(Op op, Operands operands) {
    constexpr size_t bytesForDigit = 12, mostPowers = 512;
    size_t bytes = 0;
    for (const Constant& operand : operands)
        bytes += bytesForDigit * textBytes(operand);
    if (op == Op::IntegerPowMod)
        bytes += std::min(textBytes(operands[1]), mostPowers) * textBytes(operands[2]) / 2;
    return bytes;
}

size_t textBytes(const Constant& constant) {
    if (const auto* integer = std::get_if<BigInteger>(&constant))
        return integer->digits.text().size();
    const auto* string = std::get_if<String>(&constant);
    return string ? string->bytes.text().size() : 0;
}

std::partial_ordering compare(const Constant& left, const Constant& right) {
    if (const auto* number = std::get_if<int64_t>(&left))
        return *number <=> std::get<int64_t>(right);
    if (const auto* character = std::get_if<Char>(&left))
        return *character <=> std::get<Char>(right);
    if (const auto* real = std::get_if<double>(&left))
        return *real <=> std::get<double>(right);
    return mpz_cmp(Integer(left), Integer(right)) <=> 0;
}

} // namespace lazuli::terms::rewriting
