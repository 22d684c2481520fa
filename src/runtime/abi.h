// Everything in the runtime that compiled code names.
#pragma once

#include "runtime/object.h"

namespace lazuli::runtime {

// The state that compiled code reads and writes in place.
struct Registers {
    Word* heapLimit;
    Word youngBase;
    Word youngSize;
    int64_t fuel;                // the steps that open code may still take
    Word overflow[2 * maxArity]; // arguments and results that do not fit in machine registers
    // Only profiled code uses these; see profile/recording/ledger.h.
    uint32_t account;
    Word stamps;
};

struct ConstructorName {
    enum Form : Word { Plain, Infix, Prefix, Postfix };
    const char* text;
    Form form;
};

// What the compiler hands to the runtime.
struct Program {
    struct Main {
        ThunkCode code;
        Value self; // tells the interpreter which program this is; compiled code ignores it
    };

    Main main;
    const ConstructorName* names; // indexed by family + position
    const char* site;             // of the main expression
};

// A Program in this process, and the registers that it was linked to. Only machine code has its own.
struct LinkedProgram {
    const Program* program;
    Registers* registers = nullptr;
};

// What structural comparison finds. Only a NaN is unordered.
enum Order : int64_t { Before = -1, Same = 0, After = 1, Unordered = 2 };

// A managed entry point may collect or fail, so it takes the heap pointer and the top of the root stack. A `site` is
// "FILE:LINE:COLUMN", for the message if it fails.
#define LAZULI_MANAGED Word *heap, Value *roots
#define LAZULI_ARGUMENTS LAZULI_MANAGED, Value self, Value, Value, Value, Value, Value, Value, Value
using Site = const char*;

// X(result, name, parameters)
// clang-format off
#define LAZULI_ENTRY_POINTS(X)                                                                        \
    X(Word*, lz_collect, (LAZULI_MANAGED, size_t words))                                              \
    X(LAZULI_CODE Result, lz_remember, (LAZULI_MANAGED, Value self))                                   \
    X(LAZULI_CODE Result, lz_black_hole, (LAZULI_MANAGED, Value self))                                \
    X(LAZULI_CODE Result, lz_enter, (LAZULI_MANAGED, Value self))                                     \
    X(LAZULI_CODE Result, lz_select, (LAZULI_MANAGED, Value self))                                    \
    X(LAZULI_CODE Result, lz_alias, (LAZULI_MANAGED, Value self))                                     \
    X(LAZULI_CODE Result, lz_redirect, (LAZULI_MANAGED, Value self))                                  \
    X(LAZULI_CODE Result, lz_unpack, (LAZULI_MANAGED, Value self))                                    \
    X(LAZULI_CODE Result, lz_apply1, (LAZULI_ARGUMENTS))                                              \
    X(LAZULI_CODE Result, lz_apply2, (LAZULI_ARGUMENTS))                                              \
    X(LAZULI_CODE Result, lz_apply3, (LAZULI_ARGUMENTS))                                              \
    X(LAZULI_CODE Result, lz_apply4, (LAZULI_ARGUMENTS))                                              \
    X(LAZULI_CODE Result, lz_apply5, (LAZULI_ARGUMENTS))                                              \
    X(LAZULI_CODE Result, lz_apply6, (LAZULI_ARGUMENTS))                                              \
    X(LAZULI_CODE Result, lz_apply7, (LAZULI_ARGUMENTS))                                              \
    X(Result, lz_string, (LAZULI_MANAGED, const char* bytes, size_t length, Value tail))              \
    X(void, lz_fail, (LAZULI_MANAGED, Value message))                                                 \
    X(void, lz_fail_at, (LAZULI_MANAGED, const char* message, Site site))                             \
    X(void, lz_fail_index, (LAZULI_MANAGED, Value array, Value index, Site site))                     \
    X(void, lz_exit, (LAZULI_MANAGED, Value status))                                                  \
    X(Result, lz_catch, (LAZULI_MANAGED, Value body, Value handler))                                  \
    X(Result, lz_compare, (LAZULI_MANAGED, Value left, Value right, Site site))                       \
    X(Result, lz_force, (LAZULI_MANAGED, Value value))                                                \
    X(Result, lz_trace, (LAZULI_MANAGED, Value message))                                              \
    X(Result, lz_array, (LAZULI_MANAGED, Value lower, Value upper, Value combine, Value pairs, Site)) \
    X(Result, lz_array_of_firsts, (LAZULI_MANAGED, Value, Value, Value combine, Value pairs, Site))   \
    X(Result, lz_array_new, (LAZULI_MANAGED, Value lower, Value upper))                               \
    X(Result, lz_array_offer, (LAZULI_MANAGED, Value array, Value index, Value value, Site site))     \
    X(Result, lz_array_finish, (LAZULI_MANAGED, Value array, Value combine))                          \
    X(Result, lz_format_double, (LAZULI_MANAGED, Value format, double number, Site site))             \
    X(Result, lz_parse_double, (LAZULI_MANAGED, Value text))                                          \
    X(Result, lz_integer_add, (LAZULI_MANAGED, Value, Value))                                         \
    X(Result, lz_integer_subtract, (LAZULI_MANAGED, Value, Value))                                    \
    X(Result, lz_integer_multiply, (LAZULI_MANAGED, Value, Value))                                    \
    X(Result, lz_integer_divide, (LAZULI_MANAGED, Value, Value, Site site))                           \
    X(Result, lz_integer_remainder, (LAZULI_MANAGED, Value, Value, Site site))                        \
    X(Result, lz_integer_negate, (LAZULI_MANAGED, Value))                                             \
    X(Result, lz_integer_gcd, (LAZULI_MANAGED, Value, Value))                                         \
    X(Result, lz_integer_power, (LAZULI_MANAGED, Value, Value, Value, Site site))                     \
    X(Result, lz_integer_root, (LAZULI_MANAGED, Value, Site site))                                    \
    X(Result, lz_integer_and, (LAZULI_MANAGED, Value, Value))                                         \
    X(Result, lz_integer_or, (LAZULI_MANAGED, Value, Value))                                          \
    X(Result, lz_integer_of_int, (LAZULI_MANAGED, Value))                                             \
    X(Result, lz_integer_to_int, (LAZULI_MANAGED, Value))                                             \
    X(Result, lz_integer_format, (LAZULI_MANAGED, Value base, Value, Site site))                      \
    X(Result, lz_integer_parse, (LAZULI_MANAGED, Value text))                                         \
    X(Result, lz_input, (LAZULI_MANAGED))                                                             \
    X(Result, lz_open_file, (LAZULI_MANAGED, Value path))                                             \
    X(Result, lz_open_directory, (LAZULI_MANAGED, Value path))                                        \
    X(Result, lz_stat_file, (LAZULI_MANAGED, Value path))                                             \
    X(Result, lz_arguments, (LAZULI_MANAGED))                                                         \
    X(Result, lz_environment, (LAZULI_MANAGED))                                                       \
    X(Result, lz_program_name, (LAZULI_MANAGED))                                                      \
    X(Result, lz_working_directory, (LAZULI_MANAGED))
// clang-format on

extern "C" {
#define LAZULI_DECLARE(result, name, parameters) result name parameters;
LAZULI_ENTRY_POINTS(LAZULI_DECLARE)
#undef LAZULI_DECLARE

// Those of a built program. Code that is loaded into a process gets its own under this name.
extern Registers lz_registers;
int lz_main(int count, char** arguments, const Program* program);
}

class Heap;
class Stacks;
class Runtime;

// The runtime that is running on this thread, and its busiest parts. Entry points find it here, so that compiled code
// need not keep a register for it.
struct Active {
    Registers* registers;
    Heap* heap;
    Stacks* stacks;
    Runtime* runtime;
};
[[gnu::tls_model("initial-exec")]] extern constinit thread_local Active active;

inline Registers& registers() {
    return *active.registers;
}

} // namespace lazuli::runtime
