#pragma once

#include "types/analysis.h"
#include "types/scope.h"
#include "types/type_store.h"

namespace lazuli::types {

// What outlasts the analysis of one file: all types and values, and the names in scope. It starts with the predefined
// types, and grows as the exports of each library module are bound.
class Environment {
public:
    Environment();

    TypeStore store;
    Arena arena;
    Scope<Value> values;
    Scope<TypeName> typeNames;

    struct Predefined {
        Type *intType, *integerType, *doubleType, *charType, *boolType, *stringType;
        const TypeName *list, *option, *ok;
    };
    const Predefined& predefined() const { return predefined_; }

    Value* makeValue(Value::Kind kind, const lml::Identifier& identifier);
    // The constructor's type is left for `setFields`.
    Value* addConstructor(TypeName& owner, const lml::Identifier& identifier, std::vector<bool> strict);
    void setFields(Value& constructor, std::span<Type* const> fields);

    Type* listOf(Type* element) { return store.apply(*predefined_.list, {&element, 1}); }

    void bind(const Bindings& bindings);

    // Unbinds, when it ends, everything that was bound during its life.
    class Frame {
    public:
        explicit Frame(Environment& environment)
            : environment_(environment), values_(environment.values.mark()), types_(environment.typeNames.mark()) {}
        ~Frame() {
            environment_.values.restore(values_);
            environment_.typeNames.restore(types_);
        }
        Frame(const Frame&) = delete;
        Frame& operator=(const Frame&) = delete;

    private:
        Environment& environment_;
        size_t values_;
        size_t types_;
    };

private:
    TypeName& predefine(TypeName::Kind kind, std::string_view name, size_t parameters = 0);
    void predefine(TypeName& owner, std::string_view name, const std::vector<Type*>& fields = {});

    Predefined predefined_{};
    uint32_t valueCount_ = 0;
};

} // namespace lazuli::types
