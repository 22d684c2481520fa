#include "terms/shared_rules.h"

#include "core/forms.h"
#include "terms/traverse.h"

#include <fmt/core.h>

namespace lazuli::terms {

using namespace core;

size_t arityOf(const Expr& function) {
    return function.is<Lambda>() ? function.to<Lambda>().parameters.size() : function.to<Equations>().arity();
}

Symbol nameOf(const Expr& function) {
    return function.is<Lambda>() ? function.to<Lambda>().name : function.to<Equations>().name;
}

std::vector<Pattern> missingParameters(const Expr& function, size_t held) {
    std::vector<Pattern> missing;
    if (const auto* lambda = function.as<Lambda>()) {
        for (size_t i = held; i < lambda->parameters.size() && !lambda->isOperator; ++i)
            missing.push_back({.variable = lambda->parameters[i]});
        return missing;
    }
    for (const Pattern* pattern : std::span(function.to<Equations>().clauses.front().patterns).subspan(held)) {
        if (canFail(*pattern))
            return {};
        missing.push_back(*pattern);
    }
    return missing;
}

bool isPlainLambda(const Expr& function, size_t held, Count count) {
    if (const auto* lambda = function.as<Lambda>())
        return !lambda->recursive && (held == 0 || count != Count::Calls);
    return nameOf(function).empty();
}

std::optional<Step> stepToEnter(const Lambda& lambda, size_t held, bool again, Count count) {
    if (count == Count::Calls && (again || lambda.recursive || held > 0))
        return Step{Step::Kind::Call, &lambda};
    if (count == Count::All && (again || (lambda.recursive && held == 0)))
        return Step{Step::Kind::Beta, &lambda, uint32_t(held)};
    return std::nullopt;
}

size_t reducedOperands(const Primitive& primitive) {
    bool chooses =
        primitive.op == Op::And || primitive.op == Op::Or || primitive.op == Op::Seq || primitive.op == Op::Catch;
    return chooses ? 1 : primitive.operands.size();
}

bool asksTheWorld(Op op) {
    return op >= Op::Input;
}

std::string noMatchMessage(const Expr& source) {
    if (const auto* match = source.as<Match>())
        return match->isBinding ? "No match in pattern" : "No match in case";
    return "No match in " + (nameOf(source).empty() ? "lambda" : nameOf(source).str());
}

std::string boundsMessage(int64_t index, int64_t lower, int64_t upper) {
    return fmt::format("array index {} is outside the bounds {}..{}", index, lower, upper);
}

std::string exitMessage(int64_t status) {
    return fmt::format("the program exits with status {}", status);
}

void inheritBinder(Term& heir, const Term& node) {
    if (node.binder && heir.size > 0 && (!heir.binder || node.time < heir.time)) {
        heir.binder = node.binder;
        heir.time = node.time;
    }
}

void resolveParts(Term* root, const Terms& terms) {
    forEachNode(root, terms, [](Term& term) {
        if (term.kind == Term::Kind::Part && follow(term[0])->kind == Term::Kind::Construct) {
            term[0] = (*follow(term[0]))[term.index];
            term.kind = Term::Kind::Link;
            inheritBinder(*follow(&term), term);
        }
    });
}

} // namespace lazuli::terms
