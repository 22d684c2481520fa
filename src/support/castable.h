#pragma once

#include <cassert>

namespace lazuli {

// Checked casts for a family of nodes with a `kind`.
template <typename Base>
struct Castable { // NOLINT(bugprone-crtp-constructor-accessibility): nodes are aggregates
    template <typename T>
    bool is() const {
        return static_cast<const Base*>(this)->kind == T::Kind;
    }
    template <typename T>
    T* as() {
        return is<T>() ? static_cast<T*>(this) : nullptr;
    }
    template <typename T>
    const T* as() const {
        return is<T>() ? static_cast<const T*>(this) : nullptr;
    }
    template <typename T>
    T& to() {
        assert(is<T>());
        return static_cast<T&>(*this);
    }
    template <typename T>
    const T& to() const {
        assert(is<T>());
        return static_cast<const T&>(*this);
    }
};

} // namespace lazuli
