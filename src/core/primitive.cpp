#include "core/primitive.h"

#include <iterator>

namespace lazuli::core {
namespace {

constexpr PrimitiveInfo primitives[] = {
#define LAZULI_ROW(op, name, operands, result, effect) {name, operands, result, Effect::effect},
    LAZULI_PRIMITIVES(LAZULI_ROW)
#undef LAZULI_ROW
};

} // namespace

const PrimitiveInfo& info(Op op) {
    return primitives[static_cast<size_t>(op)];
}

std::optional<Op> primitiveNamed(std::string_view name) {
    for (size_t i = 0; i < std::size(primitives); ++i)
        if (primitives[i].name == name)
            return static_cast<Op>(i);
    return std::nullopt;
}

} // namespace lazuli::core
