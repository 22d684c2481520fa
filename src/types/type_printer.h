#pragma once

#include "syntax/lml/type_syntax.h"
#include "types/type.h"

#include <unordered_map>
#include <unordered_set>

namespace lazuli::types {

// Writes types as a user would, with their synonyms and the names that they gave to variables. A variable keeps one
// name across all the types that one printer writes.
class TypePrinter {
public:
    static constexpr size_t MessageLength = 300;

    // A shared type can be exponentially long as text, so what does not fit in about `length` bytes becomes `...`.
    explicit TypePrinter(size_t length = MessageLength) : length_(length) {}

    // Keeps the names that the user wrote in `type` from being given to other variables. `print` does this itself, so
    // it is needed only for types that will be printed later.
    void reserveNames(const Type* type);

    std::string print(const Type* type);
    // With parentheses unless it is atomic.
    std::string printAtom(const Type* type);
    // In backquotes.
    std::string quoted(const Type* type) { return "`" + print(type) + "`"; }
    // The declaration of a data type, in backquotes.
    std::string quoted(const TypeName& type);

private:
    using Room = lml::TypeRoom;

    std::string print(const Type* type, Room room);
    void reserveNames(const Type* type, size_t& visits);
    void write(const Type* type, Room room, size_t depth);
    lml::OutermostType outermost(const Type* type);
    const std::string& nameOf(const Type* variable);

    size_t length_;
    std::string out_;
    std::unordered_map<const Type*, std::string> names_;
    std::unordered_set<std::string> taken_;
    size_t invented_ = 0;
};

} // namespace lazuli::types
