#include "core/data.h"

#include <map>
#include <mutex>

namespace lazuli::core {
namespace {

using Kind = DataType::Kind;

struct Shape {
    std::string name;
    size_t arity;
    Fixity fixity = Fixity::Nonfix;
};

const DataType& define(Kind kind, std::string_view name, const std::vector<Shape>& shapes) {
    auto* type = new DataType{kind, Symbol(name), {}};
    for (const Shape& shape : shapes) {
        auto position = static_cast<uint32_t>(type->constructors.size());
        type->constructors.push_back(
            {type, Symbol(shape.name), position, std::vector(shape.arity, false), shape.fixity});
    }
    return *type;
}

const Constructor& product(Kind kind, size_t arity) {
    static std::mutex mutex;
    static auto& types = *new std::map<std::pair<Kind, size_t>, const DataType*>;
    std::scoped_lock lock(mutex);
    const DataType*& type = types[{kind, arity}];
    if (!type) {
        std::string name = (kind == Kind::Tuple ? "#" : "$results") + std::to_string(arity);
        type = &define(kind, name, {{name, arity}});
    }
    return type->constructors[0];
}

} // namespace

const DataType& boolType() {
    static const DataType& type = define(Kind::Bool, "Bool", {{"false", 0}, {"true", 0}});
    return type;
}

const DataType& listType() {
    static const DataType& type = define(Kind::List, "List", {{"[]", 0}, {".", 2, Fixity::InfixRight}});
    return type;
}

const DataType& optionType() {
    static const DataType& type = define(Kind::Option, "Option", {{"None", 0}, {"Some", 1}});
    return type;
}

const DataType& okType() {
    static const DataType& type = define(Kind::Ok, "OK", {{"No", 1}, {"Yes", 1}});
    return type;
}

const Constructor& tupleConstructor(size_t arity) {
    return product(Kind::Tuple, arity);
}

const Constructor& resultsConstructor(size_t arity) {
    return product(Kind::Results, arity);
}

} // namespace lazuli::core
