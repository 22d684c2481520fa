// The primitives that are one call of the runtime, and their entry points, listed once.
#pragma once

#include "core/primitive.h"
#include "runtime/abi.h"

#include <type_traits>

namespace lazuli::mcode {

// X(primitive, entry point). An entry point takes the primitive's operands in order, and a Double unboxed.
// clang-format off
#define LAZULI_RUNTIME_PRIMITIVES(X)           \
    X(FormatDouble,     lz_format_double)      \
    X(ParseDouble,      lz_parse_double)       \
    X(IntegerAdd,       lz_integer_add)        \
    X(IntegerSubtract,  lz_integer_subtract)   \
    X(IntegerMultiply,  lz_integer_multiply)   \
    X(IntegerDivide,    lz_integer_divide)     \
    X(IntegerRemainder, lz_integer_remainder)  \
    X(IntegerNegate,    lz_integer_negate)     \
    X(IntToInteger,     lz_integer_of_int)     \
    X(IntegerToInt,     lz_integer_to_int)     \
    X(FormatInteger,    lz_integer_format)     \
    X(ParseInteger,     lz_integer_parse)      \
    X(IntegerGcd,       lz_integer_gcd)        \
    X(IntegerPowMod,    lz_integer_power)      \
    X(IntegerRoot,      lz_integer_root)       \
    X(IntegerAnd,       lz_integer_and)        \
    X(IntegerOr,        lz_integer_or)         \
    X(MakeArray,        lz_array)              \
    X(NewArray,         lz_array_new)          \
    X(OfferElement,     lz_array_offer)        \
    X(FinishArray,      lz_array_finish)       \
    X(Force,            lz_force)              \
    X(Catch,            lz_catch)              \
    X(Input,            lz_input)              \
    X(OpenFile,         lz_open_file)          \
    X(OpenDirectory,    lz_open_directory)     \
    X(StatFile,         lz_stat_file)          \
    X(Arguments,        lz_arguments)          \
    X(Environment,      lz_environment)        \
    X(ProgramName,      lz_program_name)       \
    X(WorkingDirectory, lz_working_directory)
// clang-format on

// One that may fail takes the primitive's place in the source too, as its last parameter.
template <typename... Parameters>
constexpr bool takesSite(runtime::Result (*)(Parameters...)) {
    return (std::is_same_v<Parameters, runtime::Site> || ...);
}

} // namespace lazuli::mcode
