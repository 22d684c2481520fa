// Weak reduction: as far as a constant, a constructor or a function, or until the term can go no further.
//
// A rule never changes a node. It builds the node's successor, and then, except by name, the node becomes a Link to
// that: this is all the difference between call by need and call by name. What is substituted for a variable stands
// behind a Link, where later substitutions stop, so no variable is ever captured.
#pragma once

#include "terms/shared_rules.h"

#include <unordered_map>

namespace lazuli::terms::rewriting {

struct Fault {
    Span span;
    Term* message;
    bool itself = false; // the program called `fail`
    bool catchable = true;
};

struct Result {
    Term* term;
    Status status = Status::Value;
    const Fault* fault = nullptr;

    // `whole` cannot go on, for the reason that this part of it cannot.
    Result holdingUp(Term* whole) const { return {whole, status == Status::Value ? Status::Stuck : status, fault}; }
};

// Thrown when a limit on memory is met.
struct Exhausted {
    std::string message;
    Remedy remedy;
};

class Rewriter {
public:
    Rewriter(const core::Rules& rules, const Limits& limits, Outcome& outcome);

    Result evaluate(Term* term);

    // The function that a value is, and the arguments that it holds; or null.
    struct Function {
        Term* head = nullptr;
        std::vector<Term*> held;
    };
    static Function functionOf(Term* value);
    // Applies a function to variables for all that it lacks. Nothing if the step that this takes is refused.
    std::optional<Result> enter(Term* function, std::span<Term* const> variables, bool again);

    // Source that has not been evaluated is never shared, though what was substituted in it is.
    Term* copyText(Term* text) { return substitute(text, {}); }

    // How a term that `evaluate` gave, or that is part of one, has ended.
    Result known(Term* term) const;
    std::string messageOf(const Fault& fault);

    uint64_t tick() { return ++clock_; }
    bool halted() const { return outcome_.isStop(); }
    // Throws Exhausted if the stack is full, or the heap has no room for so many more bytes.
    void checkMemory(size_t wanted = 0) const;

private:
    // A rule gives a Result, or else a term to go on with.
    using Successor = std::variant<Result, Term*>;
    using Substitution = std::vector<std::pair<const core::Variable*, Term*>>;
    using Nodes = std::vector<Term*>;

    // rewriter.cpp
    Successor rewrite(Term* term);
    Result finish(Successor successor);
    Result remember(const Result& result);
    void replace(Term* node, Term* successor);
    Term* substitute(Term* term, const Substitution& substitution);
    Term* link(Term* term) { return terms_.make(Term::Kind::Link, {term}); }
    Term* with(const Term& term, std::span<Term* const> leadingParts);
    void receive(const core::Variable& binder, Term* node);
    bool spend();
    Result refuse(Term* redex, core::Step step);
    Result fail(Term* term, Fault fault);
    std::optional<Result> evaluateArguments(Nodes& arguments);
    Successor construct(Term* term);
    Successor branch(Term* term);
    Successor let(Term* term);
    Successor group(Term* term);

    // calls.cpp
    Successor call(Term* term);
    Successor apply(Result function, std::span<Term* const> arguments);
    Successor beta(Term* lambda, Term* argument);
    Successor callSaturated(Term* function, Nodes arguments);
    Successor bindAll(Term* lambda, std::span<Term* const> arguments);
    bool isWatchedCall(const core::Expr& function);
    template <typename Work>
    Successor inCall(const core::Expr& function, int64_t began, const Work& work);
    Successor match(Term* term);
    Successor choose(Term* term, Nodes subjects);
    // Evaluates as much of `value` as the pattern needs. Nothing if it does not fit.
    std::optional<Result> fit(const core::Pattern& pattern, Term*& value, Substitution& bindings);
    Term* withPart(Term* whole, size_t index, Term* part);

    // primitives.cpp
    Successor primitive(Term* term);
    Successor control(Term* term);
    Result prepare(const core::Primitive& primitive, Nodes& operands, std::partial_ordering& order);
    Result compare(Term*& left, Term*& right, std::partial_ordering& order);
    Result force(Term*& value);
    Result forceIndices(Term*& pairs);
    Successor delta(Term* term, Nodes operands, std::partial_ordering order);
    Successor arithmetic(Term* term, const Nodes& operands);
    void checkWorkspace(core::Op op, std::span<const core::Constant> operands) const;
    Successor array(Term* term);
    Result failWith(Term* term, const std::string& message);

    struct Mark {
        bool busy = false;
        bool done = false;
        Status status = Status::Value;
        const Fault* fault = nullptr;
    };
    Mark& markOf(const Term* term);

    core::Rules rules_;
    Limits limits_;
    Outcome& outcome_;
    Terms& terms_;
    std::vector<Mark> marks_;
    Arena faults_;
    size_t internedBytes_ = 0;
    const char* stackBase_;
    uint64_t clock_ = 0;
    bool nextStepIsFree_ = false;
    uint64_t watchedCalls_ = 0;
    std::optional<int64_t> skipBegan_; // the steps before the outermost skipped call that is under way
    Outcome::Ending refusal_ = Outcome::Ending::Budget;
};

} // namespace lazuli::terms::rewriting
