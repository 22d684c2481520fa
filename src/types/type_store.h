#pragma once

#include "types/type.h"

#include <memory_resource>
#include <set>

namespace lazuli::types {

// Why two types could not be unified, and the parts of them that are to blame.
struct Conflict {
    enum class Kind : uint8_t {
        Different,
        Infinite, // the variable `left` occurs in `right`
        Escapes,  // the rigid variable `left` would be seen outside its definition
    };

    Kind kind;
    Type* left;
    Type* right;
};

// Makes types and works on them. Inference can take doubly exponential time, so all work spends from one budget.
// Once that is gone the store is *exhausted*: its results are meaningless, but it gives them at once.
class TypeStore {
public:
    TypeStore();
    TypeStore(const TypeStore&) = delete;
    TypeStore& operator=(const TypeStore&) = delete;

    Type* variable(Level level, Symbol name = {});
    Type* apply(const TypeName& head, std::span<Type* const> arguments = {});
    Type* function(Type* parameter, Type* result);
    Type* tuple(std::span<Type* const> components) { return apply(tuple_, components); }
    Type* error() { return &error_; }

    // Follows bound variables, and `expand` synonyms too, as far as the outermost real constructor.
    Type* find(Type* type);
    Type* expand(Type* type);

    // On a conflict, no variable stays bound.
    std::optional<Conflict> unify(Type* left, Type* right);

    // Makes generic the variables that are deeper than `level`.
    void generalise(Type* type, Level level);

    // A copy of a scheme, with new variables at `level` for its generic ones.
    Type* instantiate(Type* scheme, Level level);
    // The same, with rigid variables.
    Type* skolemise(Type* scheme, Level level);
    // The same, keeping the variables' names and adding each to `made`.
    Type* instantiateNamed(Type* scheme, Level level, std::vector<Type*>& made);

    // Sets the budget to suit a source of so many nodes.
    void budgetFor(size_t syntaxNodes);
    bool exhausted() const { return budget_ <= 0; }

private:
    Type* make(const Type& type);
    bool spend(uint32_t depth);
    void rebind(Type* variable, Type* target);

    template <typename Replace>
    Type* copy(Type* type, uint32_t depth, const Replace& replace);
    void generaliseBelow(Type* type, Level level, uint32_t depth);
    bool unifyBelow(Type* left, Type* right, uint32_t depth);
    bool bind(Type* variable, Type* type);
    bool adopt(Type* variable, Type* type, uint32_t depth);

    std::pmr::monotonic_buffer_resource memory_;
    TypeName function_{.kind = TypeName::Kind::Function, .predefined = true};
    TypeName tuple_{.kind = TypeName::Kind::Tuple, .predefined = true};
    Type error_{Type::Kind::Error};
    int64_t budget_ = 0;
    uint32_t stamp_ = 0;

    // The unification under way.
    bool unifying_ = false;
    std::vector<std::pair<Type*, Type*>> trail_; // variables, with their former bindings
    std::set<std::pair<Type*, Type*>> unified_;
    size_t pairsMet_ = 0;
    Conflict conflict_{};
};

} // namespace lazuli::types
