// A program as it stands between two steps: a graph, with sharing and cycles. Every engine gives its result in this
// form, and the printers take it.
//
// A binding form keeps the Variables of its source, so a term may hold one Variable's binder many times, even nested.
// An occurrence belongs to the nearest. A Variable that nothing binds is free, or is a name of the library.
#pragma once

#include "core/ir.h"
#include "support/stable_vector.h"

#include <functional>
#include <span>

namespace lazuli::terms {

struct Term {
    // Each kind's parts are given in order. "Clauses" are two parts for each: the guard, or null, and the body.
    enum class Kind : uint8_t {
        Variable,  // `variable`
        Constant,  // `constant`; never a String, which is a list of Chars
        Construct, // `constructor`: its fields. A tuple of one stands for its only field.
        Primitive, // `source` is a core::Primitive: its operands, as they were written
        Operator,  // `source` is the core::Lambda that stands for a primitive or a constructor as a value
        Apply,     // the function, one argument
        Lambda,    // a Variable, the body. It is binder `index` of `source`, a core::Lambda, if it has a source.
        Equations, // `source` is core::Equations: its clauses. Without a name, it is a λ with a pattern.
        If,        // condition, then, otherwise. If it is the guard of a clause, `source` and `index` say which.
        Match,     // `source` is a core::Match or core::Equations: a subject for each pattern, then the clauses
                   // from `index` on. There may be none left, and then it stands for the failure to match.
        Let,       // `source` is a core::Let: the value of each binding, then the body
        Part,      // variable `index` of a pattern binding that has not been matched: the matcher, which gives a
                   // tuple of all the variables, as `pattern` lists them
        Await,     // by value, a binding that has to be evaluated before the body, which need not use it: both
        Array,     // the lower bound, the upper bound, the elements
        Link,      // stands for its one part. A cycle of nothing but Links is a value defined as itself.
    };

    Kind kind;
    uint32_t id; // dense within its Terms, for side tables
    uint32_t index = 0;
    uint32_t size = 0;
    union {
        const core::Variable* variable;
        const core::Constant* constant;
        const core::Constructor* constructor;
        const core::Pattern* pattern;
        const core::Expr* source = nullptr;
    };
    // The binder that first received this node, if any has, and when. A function whose binder is `global` is one of
    // the program's top-level definitions, or of the library's.
    const core::Variable* binder = nullptr;
    uint64_t time = 0;

    // They follow it in memory.
    std::span<Term*> parts() const { return {reinterpret_cast<Term**>(const_cast<Term*>(this) + 1), size}; }
    Term*& operator[](size_t part) const { return parts().data()[part]; }
};

// For a Lambda: when reduction went under it, or `never`. A node was made outside it if it has a binder and an earlier
// time. The time is kept in the Lambda's Variable. A λ with a pattern keeps it as its own, and then has no binder.
constexpr uint64_t never = UINT64_MAX;
inline uint64_t enteredAt(const Term& lambda) {
    return lambda[0]->time;
}

// How many subjects a Match has.
inline size_t subjectCount(const core::Expr& source) {
    return source.is<core::Equations>() ? source.to<core::Equations>().arity() : 1;
}
inline const std::vector<core::Clause>& clausesOf(const core::Expr& source) {
    return source.is<core::Equations>() ? source.to<core::Equations>().clauses : source.to<core::Match>().clauses;
}

// The end of a chain of Links, or a Link on the cycle that it runs into.
Term* follow(Term* term);

// Owns terms, and the variables and constants that were made for them.
class Terms {
public:
    // Its parts are null.
    Term* make(Term::Kind kind, size_t size, const core::Expr* source = nullptr, uint32_t index = 0);
    Term* make(Term::Kind kind, std::initializer_list<Term*> parts, const core::Expr* source = nullptr,
               uint32_t index = 0);
    // The same parts in a new node, which no binder has received.
    Term* copy(const Term& term);

    Term* variable(const core::Variable* variable);
    // A λ whose body is still null, for going under a function at `time`. Its pattern has the shape of `model`, with a
    // fresh variable wherever that tests nothing; `argument` is the pattern as a term.
    struct Entered {
        Term* lambda;
        Term* argument;
    };
    Entered enter(const core::Pattern& model, uint64_t time);
    // A String becomes a list.
    Term* constant(core::Constant value);
    Term* construct(const core::Constructor& constructor, std::span<Term* const> fields = {});
    Term* apply(Term* function, std::span<Term* const> arguments);

    // What a free variable of source code stands for, or null if it stays a variable.
    using Environment = std::function<Term*(const core::Variable*)>;
    // Source forms, as `core::prepareForSteps` leaves them, as a term. It recurses as deep as the source is.
    Term* instantiate(const core::Expr& source, const Environment& environment);

    struct Extent {
        size_t bytes = 0;
        uint32_t count = 0;
    };
    uint32_t count() const { return extent_.count; }
    size_t bytes() const { return extent_.bytes; }

    // For going back in time: all that is made between these two is freed, and `extent` may then be set back.
    void beginScratch();
    void dropScratch();
    Extent& extent() { return extent_; }

private:
    Term* freshPattern(const core::Pattern& model, core::Pattern* pattern, uint64_t time);
    void* allocate(size_t bytes);

    std::unique_ptr<Arena> arena_ = std::make_unique<Arena>(&bulkMemory());
    std::unique_ptr<Arena> lasting_; // while `arena_` is for scratch
    Extent extent_;
};

} // namespace lazuli::terms
