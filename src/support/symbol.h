// Interned names: equal text is the same pointer, for the life of the process.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace lazuli {

class Symbol {
public:
    Symbol() = default;
    explicit Symbol(std::string_view text);

    std::string_view text() const { return text_ ? std::string_view(*text_) : std::string_view(); }
    std::string str() const { return std::string(text()); }
    bool empty() const { return text_ == nullptr; }

    bool operator==(const Symbol&) const = default;
    bool operator==(std::string_view other) const { return text() == other; }

private:
    friend struct std::hash<Symbol>;
    const std::string* text_ = nullptr;
};

} // namespace lazuli

template <>
struct std::hash<lazuli::Symbol> {
    size_t operator()(lazuli::Symbol symbol) const noexcept { return std::hash<const void*>()(symbol.text_); }
};
