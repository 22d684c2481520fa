// Full reduction: weak reduction, and then the same for each part of the result, from the left.
#include "terms/rewrite.h"
#include "terms/rewriting/rewriter.h"

#include <unordered_set>

namespace lazuli::terms::rewriting {
namespace {

using Kind = Term::Kind;
using Ending = Outcome::Ending;

class Normaliser {
public:
    Normaliser(const core::Rules& rules, const Limits& limits, Outcome& outcome)
        : rules_(rules), outcome_(outcome), terms_(outcome.terms), rewriter_(rules, limits, outcome) {}

    void run(Term* program) {
        try {
            outcome_.program = normalise(rewriter_.evaluate(program));
        } catch (const Fault& fault) {
            outcome_.failure = rewriter_.messageOf(fault);
            outcome_.ending = Ending::Failed;
            outcome_.failedAt = fault.span;
            outcome_.failedItself = fault.itself;
            return;
        }
        // Whatever still refers to a node shares its normal form.
        for (auto [node, normal] : normalForms_) {
            inheritBinder(*normal, *node);
            if (outcome_.redex == node)
                outcome_.redex = normal;
            node->kind = Kind::Link;
            node->size = 1;
            (*node)[0] = normal;
        }
        resolveParts(outcome_.program, terms_);
    }

private:
    // Work under a λ is not shared, and by name none is. So a node keeps its normal form, for a cycle to end in and for
    // later visits to reuse, only if no such work went into it.
    uint64_t unsharedWork() const { return unshared_ + (rules_.strategy == core::Strategy::Name ? outcome_.steps : 0); }

    Term* normalise(const Result& result) {
        Term* node = result.term;
        if (result.status == Status::Failed && depth_ == 0)
            throw *result.fault;
        unshared_ += result.status == Status::Failed;
        if (isAborted(result.status) || node->size == 0)
            return node;
        if (auto known = normalForms_.find(node); known != normalForms_.end())
            return known->second;

        if (result.status == Status::Value) {
            Rewriter::Function function = Rewriter::functionOf(node);
            size_t held = function.head ? function.head->index + function.held.size() : 0;
            if (auto missing = function.head ? missingParameters(*function.head->source, held) : Models();
                !missing.empty())
                return goUnder(node, missing);
            if (node->kind == Kind::Equations)
                return node;
        }
        Term* normal = normalForms_[node] = terms_.copy(*node);
        inheritBinder(*normal, *node);
        uint64_t before = unsharedWork();
        reduceParts(*normal, result.status);
        if (unsharedWork() != before)
            normalForms_.erase(node);
        return normal;
    }

    void reducePart(Term*& part) {
        if (!rewriter_.halted())
            part = normalise(rewriter_.evaluate(part));
    }

    void reduceParts(Term& term, Status status) {
        size_t count = term.size;
        if (term.kind == Kind::Apply && status == Status::Stuck && isStuckCall(term))
            return reduceArguments(term);
        if (term.kind == Kind::If)
            count = 1;
        else if (term.kind == Kind::Match)
            count = subjectCount(*term.source);
        else if (term.kind == Kind::Primitive)
            count = reducedOperands(term.source->to<core::Primitive>());
        bool catches = term.kind == Kind::Primitive && term.source->to<core::Primitive>().op == core::Op::Catch;
        for (Term*& text : term.parts().subspan(catches ? term.size : count))
            text = rewriter_.copyText(text);
        for (Term*& part : term.parts().first(count))
            reducePart(part);
    }

    static bool isStuckCall(Term& term) {
        Rewriter::Function function = Rewriter::functionOf(&term);
        return function.head && function.held.size() == arityOf(*function.head->source);
    }

    // The clauses of a function that waits for an argument are like the branches of a conditional.
    void reduceArguments(Term& call) {
        if (call[0]->kind == Kind::Apply)
            reduceArguments(*(call[0] = terms_.copy(*call[0])));
        reducePart(call[1]);
    }

    using Models = std::vector<core::Pattern>;

    Term* goUnder(Term* function, const Models& missing) {
        uint64_t time = rewriter_.tick();
        std::vector<Term*> variables;
        Term* normal = nullptr;
        Term** body = &normal;
        for (const core::Pattern& model : missing) {
            auto [lambda, argument] = terms_.enter(model, time);
            variables.push_back(argument);
            *body = lambda;
            body = &(*lambda)[1];
        }
        uint64_t steps = outcome_.steps, before = unsharedWork();
        bool again = inside_.contains(function);
        std::optional<Result> result = rewriter_.enter(function, variables, again);
        if (!result)
            return function;
        bool isPlain = !again && function->kind != Kind::Apply && isPlainLambda(*function->source, 0, rules_.count);
        // A definition stays what it is, since it is known by its name.
        bool mayKeep = isPlain && function->kind == Kind::Lambda && !(function->binder && function->binder->global);
        if (isPlain)
            inside_.insert(function);
        ++depth_;
        *body = normalise(*result);
        --depth_;
        unshared_ += outcome_.steps != steps;
        if (isPlain)
            inside_.erase(function);
        if (mayKeep && unsharedWork() == before)
            normalForms_[function] = normal;
        return normal;
    }

    const core::Rules& rules_;
    Outcome& outcome_;
    Terms& terms_;
    Rewriter rewriter_;
    std::unordered_map<Term*, Term*> normalForms_;
    std::unordered_set<Term*> inside_;
    uint64_t unshared_ = 0;
    size_t depth_ = 0; // how many λs are round the term in hand
};

} // namespace
} // namespace lazuli::terms::rewriting

namespace lazuli::terms {

Outcome rewrite(const core::Program& program, const core::Rules& rules, const Limits& limits) {
    Outcome outcome;
    try {
        Term* term = outcome.terms.instantiate(*program.main, [](const core::Variable*) { return nullptr; });
        rewriting::Normaliser(rules, limits, outcome).run(term);
    } catch (const rewriting::Exhausted& exhausted) {
        outcome.ending = Outcome::Ending::Failed;
        outcome.failure = exhausted.message;
        outcome.remedy = exhausted.remedy;
    }
    return outcome;
}

} // namespace lazuli::terms
