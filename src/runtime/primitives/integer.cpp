#include "runtime/primitives/integer.h"

#include "runtime/evaluation/failure.h"
#include "runtime/primitives/text.h"
#include "runtime/runtime.h"

#include <cstring>

namespace lazuli::runtime {
namespace {

static_assert(sizeof(mp_limb_t) == sizeof(Word));

// A read-only mpz over an Integer's own limbs. It lasts until something is allocated.
class View {
public:
    explicit View(Value integer) {
        if (integer.isPointer()) {
            int length = int(blockLength(integer.header()));
            bool negative = blockOf(integer.header()) == Block::NegativeInteger;
            number_ = {0, negative ? -length : length, integer.object() + 1};
        } else {
            int64_t small = integer.payload();
            limb_ = small < 0 ? -small : small;
            number_ = {0, (small > 0) - (small < 0), &limb_};
        }
    }
    View(const View&) = delete;
    View& operator=(const View&) = delete;

    operator mpz_srcptr() const { return &number_; }
    int sign() const { return mpz_sgn(&number_); }

private:
    mp_limb_t limb_ = 0;
    __mpz_struct number_;
};

mpz_ptr scratch() {
    return current().integers.scratch;
}

Result fromScratch(Word* heap, Value* roots) {
    mpz_srcptr number = scratch();
    size_t length = mpz_size(number);
    if (length <= 1 && mpz_fits_slong_p(number) && fitsSmallInteger(mpz_get_si(number)))
        return {heap, Value::ofSmallInteger(mpz_get_si(number))};
    Mutator mutator{heap, roots};
    Value block = mutator.allocateBlock(mpz_sgn(number) < 0 ? Block::NegativeInteger : Block::PositiveInteger, length);
    memcpy(block.object() + 1, mpz_limbs_read(number), length * sizeof(Word));
    return mutator.result(block);
}

Result fromInt(Word* heap, Value* roots, int64_t number) {
    if (fitsSmallInteger(number)) [[likely]]
        return {heap, Value::ofSmallInteger(number)};
    mpz_set_si(scratch(), number);
    return fromScratch(heap, roots);
}

[[gnu::noinline]] Result binary(Word* heap, Value* roots, Value left, Value right,
                                void (*operation)(mpz_ptr, mpz_srcptr, mpz_srcptr)) {
    operation(scratch(), View(left), View(right));
    return fromScratch(heap, roots);
}

bool bothSmall(Value left, Value right) {
    return (left.bits & right.bits & TagMask) == ImmediateTag;
}

void checkDivisor(Word* heap, Value* roots, Value divisor, Site site) {
    if (divisor == Value::ofSmallInteger(0))
        lz_fail_at(heap, roots, "division by zero", site);
}

} // namespace

Order compareIntegers(Value left, Value right) {
    int order = mpz_cmp(View(left), View(right));
    return Order((order > 0) - (order < 0));
}

size_t roomForDigits(Value integer, int base) {
    return mpz_sizeinbase(View(integer), base) + 2;
}

std::string_view writeDigits(char* room, Value integer, int base) {
    return mpz_get_str(room, base, View(integer));
}

std::string_view integerDigits(Value integer, int base) {
    Buffer<char>& digits = current().printedNumber;
    digits.reserve(roomForDigits(integer, base));
    return writeDigits(digits.data(), integer, base);
}

Result lz_integer_add(Word* heap, Value* roots, Value left, Value right) {
    if (bothSmall(left, right))
        return fromInt(heap, roots, left.payload() + right.payload());
    return binary(heap, roots, left, right, mpz_add);
}

Result lz_integer_subtract(Word* heap, Value* roots, Value left, Value right) {
    if (bothSmall(left, right))
        return fromInt(heap, roots, left.payload() - right.payload());
    return binary(heap, roots, left, right, mpz_sub);
}

Result lz_integer_multiply(Word* heap, Value* roots, Value left, Value right) {
    if (int64_t product = 0;
        bothSmall(left, right) && !__builtin_mul_overflow(left.payload(), right.payload(), &product))
        return fromInt(heap, roots, product);
    return binary(heap, roots, left, right, mpz_mul);
}

Result lz_integer_divide(Word* heap, Value* roots, Value left, Value right, Site site) {
    checkDivisor(heap, roots, right, site);
    if (bothSmall(left, right))
        return fromInt(heap, roots, left.payload() / right.payload());
    return binary(heap, roots, left, right, mpz_tdiv_q);
}

Result lz_integer_remainder(Word* heap, Value* roots, Value left, Value right, Site site) {
    checkDivisor(heap, roots, right, site);
    if (bothSmall(left, right))
        return fromInt(heap, roots, left.payload() % right.payload());
    return binary(heap, roots, left, right, mpz_tdiv_r);
}

Result lz_integer_negate(Word* heap, Value* roots, Value integer) {
    return lz_integer_subtract(heap, roots, Value::ofSmallInteger(0), integer);
}

Result lz_integer_gcd(Word* heap, Value* roots, Value left, Value right) {
    return binary(heap, roots, left, right, mpz_gcd);
}

Result lz_integer_and(Word* heap, Value* roots, Value left, Value right) {
    return binary(heap, roots, left, right, mpz_and);
}

Result lz_integer_or(Word* heap, Value* roots, Value left, Value right) {
    return binary(heap, roots, left, right, mpz_ior);
}

Result lz_integer_power(Word* heap, Value* roots, Value base, Value exponent, Value modulus, Site site) {
    checkDivisor(heap, roots, modulus, site);
    if (View(exponent).sign() < 0)
        lz_fail_at(heap, roots, "IntegerPowMod: negative exponent", site);
    mpz_powm(scratch(), View(base), View(exponent), View(modulus));
    return fromScratch(heap, roots);
}

Result lz_integer_root(Word* heap, Value* roots, Value integer, Site site) {
    if (View(integer).sign() < 0)
        lz_fail_at(heap, roots, "IntegerSqrt: negative number", site);
    mpz_sqrt(scratch(), View(integer));
    return fromScratch(heap, roots);
}

Result lz_integer_of_int(Word* heap, Value* roots, Value number) {
    return fromInt(heap, roots, number.toInt());
}

// Wraps, as Int arithmetic does.
Result lz_integer_to_int(Word* heap, Value*, Value integer) {
    if (!integer.isPointer())
        return {heap, Value::ofInt(integer.payload())};
    Word low = integer.field(0).bits;
    return {heap, Value::ofInt(int64_t(isBlock(integer, Block::NegativeInteger) ? -low : low))};
}

Result lz_integer_format(Word* heap, Value* roots, Value base, Value integer, Site site) {
    Mutator mutator{heap, roots};
    if (base.toInt() < 2 || base.toInt() > 36)
        failAt(mutator, site, "Integer2String: the base must be from 2 to 36");
    return mutator.result(makeText(mutator, integerDigits(integer, int(base.toInt()))));
}

// An optional minus sign, then the leading digits; 0 if there are none.
Result lz_integer_parse(Word* heap, Value* roots, Value text) {
    Mutator mutator{heap, roots};
    char* start = readText(mutator, text).data();
    char* digits = start + (*start == '-');
    digits[strspn(digits, "0123456789")] = '\0';
    mpz_set_str(scratch(), *digits ? start : "0", 10);
    return fromScratch(mutator.heap, roots);
}

} // namespace lazuli::runtime
