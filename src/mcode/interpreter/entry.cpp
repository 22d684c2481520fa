#include "mcode/interpreter/entry.h"

#include <array>
#include <atomic>
#include <stdexcept>

namespace lazuli::mcode::interpreter {
namespace {

using runtime::registerWords;

constexpr size_t stock = 64;
std::array<std::atomic<const Entry*>, stock> borrowed;

const Entry& entryOf(Value self) {
    return reinterpret_cast<const Entry*>(self.header())[-1];
}

// Trampoline `Index` of the stock or, just past those, the one that looks in front of the Info.
template <size_t Index>
[[gnu::always_inline]] inline LAZULI_CODE Result enter(Word* heap, Value* roots, Value self, Value a, Value b, Value c,
                                                       Value d, Value e, Value f, Value g) {
    const Entry& entry = Index < stock ? *borrowed[Index].load() : entryOf(self);
    Word* parameter = entry.parameters;
    for (Value argument : {self, a, b, c, d, e, f, g})
        *parameter++ = argument.bits;
#pragma clang loop vectorize(disable) unroll(disable)
    for (size_t i = registerWords; i < entry.count; ++i)
        *parameter++ = runtime::registers().overflow[i - registerWords];
    auto handler = std::bit_cast<FunctionCode>(handlerAt(entry.code));
    [[clang::musttail]] return handler(heap, roots, std::bit_cast<Value>(entry.code), a, b, c, d, e, f, g);
}

constexpr auto trampolines = []<size_t... Index>(std::index_sequence<Index...>) {
    return std::array<FunctionCode, stock>{enter<Index>...};
}(std::make_index_sequence<stock>());

} // namespace

LAZULI_CODE Result enterThunk(Word* heap, Value* roots, Value self) {
    const Entry& entry = entryOf(self);
    entry.parameters[0] = self.bits;
    [[clang::musttail]] return handlerAt(entry.code)(heap, roots, asSelf(entry.code));
}

LAZULI_CODE Result enterFunction(Word* heap, Value* roots, Value self, Value a, Value b, Value c, Value d, Value e,
                                 Value f, Value g) {
    [[clang::musttail]] return enter<stock>(heap, roots, self, a, b, c, d, e, f, g);
}

BareEntry::BareEntry(const Entry& entry) {
    for (; index_ < stock; ++index_)
        if (const Entry* vacant = nullptr; borrowed[index_].compare_exchange_strong(vacant, &entry))
            return;
    throw std::logic_error("too many interpreted functions are named outside an Info");
}

BareEntry::~BareEntry() {
    borrowed[index_] = nullptr;
}

FunctionCode BareEntry::code() const {
    return trampolines[index_];
}

} // namespace lazuli::mcode::interpreter
