// Eval/apply for a function whose arity is not the number of arguments at hand (Marlow and Peyton Jones, "Making a
// fast curry"). Too few make a partial application; too many wait on the root stack for the function's result.
#include "runtime/evaluation/mutator.h"

#include <array>

namespace lazuli::runtime {
namespace {

// A partial application is a function object that holds a function and some arguments. Its arity is 0, so that no
// call finds it ready to enter, and it has no code of its own.
constexpr auto partialInfos = [] {
    std::array<Info, maxArity> infos = {};
    for (uint32_t held = 0; held < maxArity; ++held)
        infos[held] = {{nullptr}, held + 2, held + 1, Info::Function, 0, {0}};
    return infos;
}();

// The arguments are on the root stack, the first on top, so that those left over are in place for the next round.
Value partial(Mutator& mutator, Value function, size_t count) {
    mutator.root(function);
    mutator.reserve(count + 2);
    Value object = mutator.make(FirstTag, headerOf(partialInfos[count]));
    for (size_t i = 0; i <= count; ++i)
        *mutator.heap++ = mutator.pop().bits;
    return object;
}

// Kept apart from the common cases, which then need no frame.
[[gnu::noinline]] LAZULI_CODE Result applyStacked(Word* heap, Value* roots, Value function, Value pushed, Value, Value,
                                                  Value, Value, Value, Value) {
    Mutator mutator{heap, roots + pushed.bits};
    while (true) {
        if (const Info& info = infoOf(function.header()); info.number == 0) {
            for (size_t i = info.values - 1; i > 0; --i)
                mutator.root(function.field(i));
            function = function.field(0);
        }
        const Info& info = infoOf(function.header());
        size_t count = mutator.roots - roots;
        if (count < info.number)
            return mutator.result(partial(mutator, function, count));

        Value a[maxApplied] = {};
        for (size_t i = 0; i < maxApplied && i < info.number; ++i)
            a[i] = mutator.pop();
        for (size_t i = maxApplied; i < info.number; ++i)
            registers().overflow[i - maxApplied] = mutator.pop().bits;
        if (count == info.number) [[clang::musttail]]
            return info.functionCode(mutator.heap, roots, function, a[0], a[1], a[2], a[3], a[4], a[5], a[6]);
        function = mutator.take(
            info.functionCode(mutator.heap, mutator.roots, function, a[0], a[1], a[2], a[3], a[4], a[5], a[6]));
    }
}

} // namespace

#define LAZULI_DEFINE_APPLY(count)                                                                                     \
    LAZULI_CODE Result lz_apply##count(Word* heap, Value* roots, Value function, Value a, Value b, Value c, Value d,   \
                                       Value e, Value f, Value g) {                                                    \
        const Info& info = infoOf(function.header());                                                                  \
        if (info.number == (count)) [[clang::musttail]]                                                                \
            return info.functionCode(heap, roots, function, a, b, c, d, e, f, g);                                      \
        const Value arguments[] = {a, b, c, d, e, f, g};                                                               \
        for (size_t i = 0; i < (count); ++i)                                                                           \
            roots[(count) - 1 - i] = arguments[i];                                                                     \
        [[clang::musttail]] return applyStacked(heap, roots, function, Value{count}, b, c, d, e, f, g);                \
    }

LAZULI_DEFINE_APPLY(1)
LAZULI_DEFINE_APPLY(2)
LAZULI_DEFINE_APPLY(3)
LAZULI_DEFINE_APPLY(4)
LAZULI_DEFINE_APPLY(5)
LAZULI_DEFINE_APPLY(6)
LAZULI_DEFINE_APPLY(7)

} // namespace lazuli::runtime
