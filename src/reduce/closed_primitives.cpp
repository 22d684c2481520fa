#include "reduce/closed_primitives.h"

#include "core/arithmetic.h"
#include "mcode/runtime_primitives.h"

#include <tuple>

namespace lazuli::reduce {

using core::Op;
using namespace runtime;

namespace {

// Gives an entry point what its parameters ask for.
struct Call {
    Word* heap;
    Value* roots;
    const Value* operands;
    Site site;

    template <typename Parameter>
    Parameter next() {
        if constexpr (std::is_same_v<Parameter, Site>)
            return site;
        else if constexpr (std::is_same_v<Parameter, double>)
            return doubleOf(*operands++);
        else
            return *operands++;
    }

    // Only in braces is the order of evaluation certain.
    template <typename... Parameters>
    Result operator()(Result (*entry)(Word*, Value*, Parameters...)) {
        return std::apply(entry, std::tuple{heap, roots, next<Parameters>()...});
    }
};

} // namespace

std::optional<Value> computeWords(Mutator& mutator, Op op, Value first, Value last) {
    auto constantOf = [](Value value) -> core::Constant {
        if (value.isPointer())
            return doubleOf(value);
        return value.isInt() ? core::Constant(value.toInt()) : core::Char{value.payload()};
    };
    std::optional<core::Constant> result = core::computeInWord(op, constantOf(first), constantOf(last));
    if (!result)
        return std::nullopt;
    if (const auto* number = std::get_if<int64_t>(&*result))
        return Value::ofInt(*number);
    if (const auto* character = std::get_if<core::Char>(&*result))
        return Value::ofChar(character->code);
    mutator.reserve(2);
    return mutator.make(FirstTag, blockHeader(Block::Double, 1), std::bit_cast<Word>(std::get<double>(*result)));
}

Result callRuntime(Word* heap, Value* roots, Op op, const Value* operands, Site site) {
    Call call{heap, roots, operands, site};
    switch (op) {
#define LAZULI_CALL(op, entry)                                                                                         \
    case Op::op: return call(entry);
        LAZULI_RUNTIME_PRIMITIVES(LAZULI_CALL)
#undef LAZULI_CALL
    case Op::IntegerIncrement: return lz_integer_add(heap, roots, operands[0], Value::ofSmallInteger(1));
    case Op::IntegerDecrement: return lz_integer_subtract(heap, roots, operands[0], Value::ofSmallInteger(1));
    default: stop(site, "the primitive %s has no implementation here", std::string(core::info(op).name).c_str());
    }
}

} // namespace lazuli::reduce
