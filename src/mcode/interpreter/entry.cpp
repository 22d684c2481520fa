#include "mcode/interpreter/entry.h"

namespace lazuli::mcode::interpreter {
namespace {

using runtime::registerWords;

const Entry& entryOf(Value self) {
    return reinterpret_cast<const Entry*>(self.header())[-1];
}

} // namespace

LAZULI_CODE Result enterThunk(Word* heap, Value* roots, Value self) {
    const Entry& entry = entryOf(self);
    entry.parameters[0] = self.bits;
    [[clang::musttail]] return handlerAt(entry.code)(heap, roots, asSelf(entry.code));
}

// It ends in a sibling call; see threaded_code.h.
LAZULI_CODE Result enterFunction(Word* heap, Value* roots, Value self, Value a, Value b, Value c, Value d, Value e,
                                 Value f, Value g) {
    const Entry& entry = entryOf(self);
    Word* parameter = entry.parameters;
    [&](auto... argument) { ((*parameter++ = argument.bits), ...); }(self, a, b, c, d, e, f, g);
#pragma clang loop vectorize(disable) unroll(disable)
    for (size_t i = registerWords; i < entry.count; ++i)
        *parameter++ = runtime::registers().overflow[i - registerWords];
    return handlerAt(entry.code)(heap, roots, asSelf(entry.code));
}

LAZULI_CODE Result enterMain(Word* heap, Value* roots, Value self) {
    const Entry& entry = *std::bit_cast<const Entry*>(self);
    entry.parameters[0] = Value().bits;
    [[clang::musttail]] return handlerAt(entry.code)(heap, roots, asSelf(entry.code));
}

} // namespace lazuli::mcode::interpreter
