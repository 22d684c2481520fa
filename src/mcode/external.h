#pragma once

#include "runtime/object.h"

#include <array>
#include <bit>
#include <string_view>
#include <type_traits>
#include <utility>

namespace lazuli::mcode {

// Something outside a module that its code may name: one of runtime/abi.h, or one that the module is loaded with.
struct External {
    // Where each operand of a `runtime` or `fail` instruction is.
    using Operands = std::array<const runtime::Word*, 6>;
    using Adapter = runtime::Result (*)(runtime::Word* heap, runtime::Value* roots, const Operands&, const void* code);

    // Data, or code whose type is known from the way that it is used.
    template <typename Thing>
    External(std::string_view name, Thing* thing) : name(name), address(reinterpret_cast<const void*>(thing)) {}

    // A managed entry point. The interpreter has only words, so it needs an adapter to call one by its own type.
    template <typename Gives, typename... Parameters>
        requires std::is_same_v<Gives, runtime::Result> || std::is_void_v<Gives>
    External(std::string_view name, Gives (*code)(runtime::Word*, runtime::Value*, Parameters...))
        : name(name), address(reinterpret_cast<const void*>(code)), arity(sizeof...(Parameters)),
          adapter(adapterFor<Gives, Parameters...>(std::index_sequence_for<Parameters...>())) {}

    template <typename Pointer>
    Pointer as() const {
        return std::bit_cast<Pointer>(address);
    }

    std::string_view name;
    const void* address;
    size_t arity = 0;
    Adapter adapter = nullptr;

private:
    template <typename Gives, typename... Parameters, size_t... Index>
    static Adapter adapterFor(std::index_sequence<Index...>) {
        return [](runtime::Word* heap, runtime::Value* roots, const Operands& operands, const void* address) {
            auto code = std::bit_cast<Gives (*)(runtime::Word*, runtime::Value*, Parameters...)>(address);
            auto call = [&] { return code(heap, roots, std::bit_cast<Parameters>(*std::get<Index>(operands))...); };
            if constexpr (std::is_void_v<Gives>)
                return call(), runtime::Result{heap, {}};
            else
                return call();
        };
    }
};

} // namespace lazuli::mcode
