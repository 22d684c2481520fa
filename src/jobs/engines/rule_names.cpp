#include "jobs/engines/rule_names.h"

#include "core/forms.h"
#include "syntax/lambda/lexicon.h"
#include "terms/shared_rules.h"

#include <fmt/core.h>

namespace lazuli::jobs {
namespace {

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

} // namespace lazuli::jobs
