// The simplifier, in the manner of Peyton Jones and Marlow, "Secrets of the Glasgow Haskell Compiler inliner", and
// Maurer and others, "Compiling without continuations".
//
// It visits each *input* node once, with the context that the node's value goes to, and makes *output* of both. To be
// used again, output is first copied into fresh input. So no variable is ever bound twice, and one table serves as the
// environment. Atoms may be shared, so they are replaced and never changed.
#pragma once

#include "core/forms.h"
#include "optimize/analysis/usage.h"

#include <deque>

namespace lazuli::optimize {

class Simplifier {
public:
    explicit Simplifier(core::Program& program);

    // Says whether another round could find more to do.
    bool run();

private:
    using Expr = core::Expr;
    using Variable = core::Variable;

    // What is done with a value: it is applied or examined, and then the result goes to `next`. Null is the end.
    struct Context {
        const core::Apply* site = nullptr;
        std::vector<Expr*> arguments; // output
        core::Case* match = nullptr;  // input whose subject is to be ignored
        const Context* next = nullptr;
        bool shared = false; // may be used many times; if so, `match` is small output
    };

    struct Shape {
        const core::Constructor* constructor = nullptr;
        std::vector<Expr*> fields;
    };

    struct Facts {
        Expr* atom = nullptr;      // output that replaces the variable
        Expr* suspended = nullptr; // input that goes to its one occurrence: a value, or a label's Join
        const Shape* shape = nullptr;
        const core::Lambda* function = nullptr; // output once `inlinable`
        const core::Join* join = nullptr;       // output
        std::vector<bool> keptParameters;       // of a label
        Variable* fieldOf = nullptr;
        uint32_t size = 0;
        uint32_t evaluatedIn = 0; // for a definition whose `atom` is its value, the closure in which that holds
        bool inlinable = false;
        bool kept = false;
        bool pinned = false;
        core::Compared type = core::Compared::Any;
    };

    // expressions.cpp
    Expr* simplify(Expr* expr, const Context* context);
    Expr* atom(Expr* input);
    void substitute(std::vector<Expr*>& atoms);
    Expr* simplifyPrimitive(core::Primitive& primitive, const Context* context);
    Expr* existing(const core::Construct& construct);
    Expr* rebuild(Expr* output, const Context* context);
    Expr* asInput(const Expr& output);
    const Context* push(Context context) { return &contexts_.emplace_back(std::move(context)); }
    Variable* freshValue(std::string_view hint);

    // bindings.cpp
    using Prefix = std::vector<Expr*>; // Lets, Joins and one-way Cases whose bodies are still to be filled in
    Expr* wrap(const Prefix& prefix, Expr* body);
    void bind(core::Let& let, Prefix& prefix);
    void bindRecursive(core::Let& let, Prefix& prefix);
    bool goesToItsUse(const core::Binding& binding);
    Expr* simplifyValue(Expr* value);
    Expr* exposeValue(Expr* output, bool onlyLets, Prefix& prefix);
    void record(const core::Binding& binding, bool inlinable);

    // calls.cpp
    Expr* apply(Expr* function, const Context* context);
    Expr* enter(core::Lambda& lambda, const Context* context);
    Expr* completePartial(Variable* function, const Context& application);
    bool isWorthInlining(const Variable* function, const Context& application);
    int benefit(const Variable* parameter, const Expr& argument);
    const Context* gather(const Context* context);

    // cases.cpp
    Expr* examine(Expr* subject, const Context& context);
    Expr* choose(core::Case& match, const Expr* constant, const Shape* shape, const Context* next);
    Expr* branch(core::Case& match, Expr* subject, const Context* next);
    void nameLastConstructor(core::Case& match);
    const Shape* shapeOf(const core::Alternative& alternative, Variable* value);
    Expr* tidy(core::Case& match);

    // joins.cpp
    Expr* simplifyJoin(core::Join& join, const Context* context);
    Expr* simplifyJump(core::Jump& jump, const Context* context);
    const Context* share(const Context* context, Prefix& joins);
    Expr* shareBranch(const core::Case& match, core::Alternative* alternative, Variable* value, const Context* next,
                      Prefix& joins);
    void record(const core::Join& join);

    core::Program& program_;
    Usages usages_;
    core::PerVariable<Facts> facts_;
    std::deque<Context> contexts_;
    std::deque<Shape> shapes_;
    int64_t fuel_ = 0;       // how much more may be inlined into the current definition
    bool inWrapper_ = false; // a wrapper must stay small, so nothing is inlined into it
    uint32_t closureDepth_ = 1;
    bool changed_ = false;
};

// The value of a primitive, if its operands decide it.
core::Expr* fold(core::Program& program, const core::Primitive& primitive);

} // namespace lazuli::optimize
