#pragma once

#include "types/environment.h"
#include "types/expectation.h"

namespace lazuli::types {

// The wording of type errors.
class TypeErrors {
public:
    TypeErrors(const Analysis& analysis, Environment& environment, Diagnostics& diagnostics)
        : analysis_(analysis), environment_(environment), diagnostics_(diagnostics) {}

    // What was found where something else was expected: an expression, a pattern, or the equations of a function.
    struct Found {
        Type* type;
        Span span;
        const lml::Expr* expr = nullptr;
    };

    void mismatch(const Found& found, const Expectation& expected, const Conflict& conflict);
    // `call.function` has `type`, which accounts for only `accepted` of the arguments.
    void tooManyArguments(const lml::Apply& call, Type* type, size_t accepted);
    void notGeneral(const lml::Type& restriction, Symbol variable, const Type* actual);
    void listOfOneTuple(const lml::Tuple& tuple);
    void tooLarge(Span span);

private:
    const Analysis& analysis_;
    Environment& environment_;
    Diagnostics& diagnostics_;
};

} // namespace lazuli::types
