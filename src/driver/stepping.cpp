#include "driver/stepping.h"

#include "core/forms.h"
#include "core/traverse.h"
#include "support/failure.h"
#include "support/text.h"
#include "syntax/lambda/lexicon.h"
#include "terms/shared_rules.h"

#include <fmt/core.h>

#include <charconv>
#include <utility>

namespace lazuli::driver {
namespace {

using Ending = terms::Outcome::Ending;

std::string functionName(const core::Expr& function) {
    Symbol name = terms::nameOf(function);
    return name.empty() ? "β" : name.str();
}

std::string clauseName(const core::Expr& source, uint32_t choice) {
    const auto* match = source.as<core::Match>();
    std::string owner = !match ? functionName(source) : match->isBinding ? "let" : "case";
    size_t clauses = terms::clausesOf(source).size();
    if (choice == clauses)
        return owner + ", no match";
    if (match)
        return match->isBinding ? "let, pattern" : fmt::format("case, branch {}", choice + 1);
    return clauses == 1 ? owner : fmt::format("{}, equation {}", owner, choice + 1);
}

std::string_view primitiveName(core::Op op, Notation notation) {
    std::string_view name = core::info(op).name;
    if (!isTyped(notation))
        return lambda::spellingOfOperation(name, notation);
    if (op == core::Op::DoubleNegate || op == core::Op::IntegerNegate)
        return "negate";
    return name.substr(name.starts_with('$'));
}

} // namespace

core::Rules defaultRules(Notation notation) {
    if (notation == Notation::Red)
        return {core::Strategy::Value, core::Count::Calls, false};
    return {core::Strategy::Need, core::Count::All, isTyped(notation)};
}

std::vector<std::pair<Symbol, Span>> functionsOf(const Reduction& reduction) {
    std::vector<std::pair<Symbol, Span>> functions;
    for (std::vector<const core::Expr*> pending{reduction.program().main}; !pending.empty();) {
        const core::Expr& expr = *pending.back();
        pending.pop_back();
        if (core::isFunction(expr) && !terms::nameOf(expr).empty())
            functions.emplace_back(terms::nameOf(expr), expr.span);
        core::forEachChild(expr, [&](const core::Expr* child) { pending.push_back(child); });
    }
    return functions;
}

void requireFunction(const Reduction& reduction, Symbol name) {
    SpellingGuess guess(name.text());
    for (auto [defined, span] : functionsOf(reduction)) {
        if (defined == name)
            return;
        guess.offer(defined.text());
    }
    throw Failure(fmt::format("the program uses no function named '{}'{}", name.text(),
                              guess.best().empty() ? "" : fmt::format("; did you mean '{}'?", guess.best())));
}

std::string ruleName(const core::Step& step, Notation notation) {
    using Kind = core::Step::Kind;
    const core::Expr& source = *step.source;
    switch (step.kind) {
    case Kind::Beta: return "β " + source.to<core::Lambda>().parameters[step.choice]->name.str();
    case Kind::Call: return functionName(source);
    case Kind::Clause: return clauseName(source, step.choice);
    case Kind::Let: return "let " + source.to<core::Let>().group.bindings.front().variable->name.str();
    case Kind::Primitive: return std::string(primitiveName(source.to<core::Primitive>().op, notation));
    case Kind::Branch: break;
    }
    if (notation == Notation::Red)
        return step.choice ? "IF, THEN" : "IF, ELSE";
    return step.choice ? "if, then" : "if, else";
}

terms::Printed printOutcome(terms::Outcome& outcome, const Reduction& reduction, terms::PrintOptions options) {
    if (outcome.size)
        return {std::to_string(*outcome.size)};
    options.shares = outcome.isStop() && options.strategy != core::Strategy::Name;
    return terms::print(outcome.program, outcome.terms, reduction.program(), options);
}

std::string highlighted(const terms::Printed& printed) {
    const std::string& text = printed.text;
    std::string result = text.substr(0, printed.markBegin);
    for (size_t begin = printed.markBegin; begin < printed.markEnd;) {
        size_t end = std::min(text.find('\n', begin), printed.markEnd);
        size_t next = std::min(text.find_first_not_of("\n ", end), printed.markEnd);
        result += "\033[1;4m" + text.substr(begin, end - begin) + "\033[0m" + text.substr(end, next - end);
        begin = next;
    }
    return result + text.substr(printed.markEnd);
}

std::string asComment(std::string_view text) {
    return fmt::format("\033[36m{}\033[0m", text);
}

std::string describeFailure(const terms::Outcome& outcome, const Sources& sources) {
    if (outcome.failedItself)
        return "Fail:" + outcome.failure;
    std::string place = sources.describe(outcome.failedAt);
    return fmt::format("{}{}error: {}", place, place.empty() ? "" : ": ", outcome.failure);
}

std::optional<std::vector<uint32_t>> parsePath(std::string_view text) {
    std::vector<uint32_t> path;
    for (const char *next = text.data(), *end = next + text.size();; ++next) {
        uint32_t part = 0;
        next = std::from_chars(next, end, part).ptr;
        if (part == 0 || (next != end && *next != '.'))
            return std::nullopt;
        path.push_back(part);
        if (next == end)
            return path;
    }
}

Stepper::Stepper(Reduction& reduction, Notation notation, terms::Limits limits)
    : reduction_(reduction), notation_(notation), limits_(std::move(limits)), stridesLeft_(limits_.steps) {}

bool Stepper::advance() {
    if (!std::exchange(started_, true)) {
        limits_.steps = 0;
        outcome_ = reduction_.run(limits_);
        return outcome_.ending != Ending::Failed;
    }
    if (outcome_.ending != Ending::Budget || stridesLeft_ == 0)
        return false;
    // A short replay may be over before it asks.
    if (limits_.goOn && !limits_.goOn(outcome_.steps)) {
        outcome_.ending = Ending::Interrupted;
        return false;
    }
    --stridesLeft_;
    limits_.steps = outcome_.steps + 1;
    terms::Outcome next = reduction_.run(limits_);
    // The program at hand stands if the next step is the watched call, or the replay was cut short.
    if (next.ending != Ending::Failed && next.steps <= outcome_.steps) {
        outcome_.ending = next.ending;
        return false;
    }
    firstStep_ = outcome_.steps + 1;
    rule_ = outcome_.next.source ? ruleName(outcome_.next, notation_) : "";
    outcome_ = std::move(next);
    return outcome_.ending != Ending::Failed;
}

} // namespace lazuli::driver
