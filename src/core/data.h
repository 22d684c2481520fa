// What untyped Core knows of data types: which constructors belong together, in what order, with how many fields.
#pragma once

#include "support/fixity.h"
#include "support/symbol.h"

#include <cstdint>
#include <vector>

namespace lazuli::core {

struct DataType;

struct Constructor {
    const DataType* type = nullptr;
    Symbol name;
    uint32_t position = 0;
    std::vector<bool> strict; // one entry a field
    Fixity fixity = Fixity::Nonfix;

    size_t arity() const { return strict.size(); }
};

// Modules that import a type each have their own copy of it, so constructors are told apart by position, never by
// address.
struct DataType {
    enum class Kind : uint8_t {
        Declared,
        Bool,
        List,
        Option,
        Ok,
        Tuple,
        Results, // several values that a worker returns in registers; built only to be returned, and matched at once
    };

    Kind kind = Kind::Declared;
    Symbol name;
    std::vector<Constructor> constructors;
};

// The predefined types live as long as the process.
const DataType& boolType();
const DataType& listType();
const DataType& optionType();
const DataType& okType();
const Constructor& tupleConstructor(size_t arity);
const Constructor& resultsConstructor(size_t arity);

inline const Constructor& boolConstructor(bool value) {
    return boolType().constructors[value];
}
inline const Constructor& nilConstructor() {
    return listType().constructors[0];
}
inline const Constructor& consConstructor() {
    return listType().constructors[1];
}

} // namespace lazuli::core
