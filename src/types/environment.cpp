#include "types/environment.h"

#include <ranges>

namespace lazuli::types {

Environment::Environment() {
    using enum TypeName::Kind;
    predefined_.intType = store.apply(predefine(Abstract, "Int"));
    predefined_.integerType = store.apply(predefine(Abstract, "Integer"));
    predefined_.doubleType = store.apply(predefine(Abstract, "Double"));
    predefined_.charType = store.apply(predefine(Abstract, "Char"));
    predefine(Abstract, "Float");
    predefine(Abstract, "LArray", 1);

    TypeName& boolean = predefine(Data, "Bool");
    predefine(boolean, "false");
    predefine(boolean, "true");
    predefined_.boolType = store.apply(boolean);

    TypeName& list = predefine(List, "List", 1);
    predefined_.list = &list;
    predefine(list, "[]");
    predefine(list, ".", {list.parameters[0], listOf(list.parameters[0])});

    TypeName& string = predefine(Synonym, "String");
    string.expansion = listOf(predefined_.charType);
    predefined_.stringType = store.apply(string);

    TypeName& option = predefine(Data, "Option", 1);
    predefine(option, "None");
    predefine(option, "Some", {option.parameters[0]});
    predefined_.option = &option;

    TypeName& ok = predefine(Data, "OK", 2);
    predefine(ok, "No", {ok.parameters[0]});
    predefine(ok, "Yes", {ok.parameters[1]});
    predefined_.ok = &ok;

    // Tuples have syntax of their own, but `(,)` is also a value.
    TypeName& pair = *arena.make<TypeName>(Tuple);
    pair.parameters = {store.variable(Generic), store.variable(Generic)};
    predefine(pair, ",", pair.parameters);
}

TypeName& Environment::predefine(TypeName::Kind kind, std::string_view name, size_t parameters) {
    auto* type = arena.make<TypeName>(kind, lml::Identifier{Symbol(name)});
    for (size_t i = 0; i < parameters; ++i)
        type->parameters.push_back(store.variable(Generic));
    type->predefined = true;
    typeNames.bind(type);
    return *type;
}

void Environment::predefine(TypeName& owner, std::string_view name, const std::vector<Type*>& fields) {
    Fixity fixity = fields.size() == 2 ? Fixity::InfixRight : Fixity::Nonfix;
    Value* constructor = addConstructor(owner, {Symbol(name), {}, fixity}, std::vector(fields.size(), false));
    constructor->inLibrary = true;
    setFields(*constructor, fields);
    values.bind(constructor);
}

Value* Environment::makeValue(Value::Kind kind, const lml::Identifier& identifier) {
    return arena.make<Value>(kind, valueCount_++, identifier);
}

Value* Environment::addConstructor(TypeName& owner, const lml::Identifier& identifier, std::vector<bool> strict) {
    Value* constructor = makeValue(Value::Kind::Constructor, identifier);
    constructor->owner = &owner;
    constructor->position = owner.constructors.size();
    constructor->strict = std::move(strict);
    return owner.constructors.emplace_back(constructor);
}

void Environment::setFields(Value& constructor, std::span<Type* const> fields) {
    const TypeName& owner = *constructor.owner;
    constructor.type =
        owner.kind == TypeName::Kind::Tuple ? store.tuple(owner.parameters) : store.apply(owner, owner.parameters);
    for (Type* field : std::views::reverse(fields))
        constructor.type = store.function(field, constructor.type);
}

void Environment::bind(const Bindings& bindings) {
    for (Value* value : bindings.values)
        values.bind(value);
    for (TypeName* type : bindings.types)
        typeNames.bind(type);
}

} // namespace lazuli::types
