#include "terms/focus.h"

#include "core/forms.h"
#include "core/traverse.h"
#include "support/failure.h"
#include "support/text.h"
#include "terms/traverse.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace lazuli::terms {
namespace {

using namespace core;
using Kind = Term::Kind;

bool isDefinition(const Binding& binding) {
    return binding.variable ? binding.variable->global && isFunction(*binding.value) : false;
}

bool isHidden(const Binding& binding) {
    bool global = false;
    forEachVariable(binding, [&](const Variable* variable) { global = variable->global; });
    return global;
}

// The parts of a term, as a path numbers them.
std::vector<Expr**> partsOf(Expr& expr) {
    std::vector<Expr**> parts;
    auto addBodies = [&](std::vector<Clause>& clauses) {
        for (Clause& clause : clauses)
            parts.push_back(&clause.body);
    };
    if (auto* let = expr.as<Let>()) {
        for (Binding& binding : let->group.bindings)
            if (!isHidden(binding))
                parts.push_back(binding.pattern ? &binding.value->to<Match>().subject : &binding.value);
        parts.push_back(&let->body);
    } else if (auto* match = expr.as<Match>()) {
        parts.push_back(&match->subject);
        addBodies(match->clauses);
    } else if (auto* equations = expr.as<Equations>()) {
        addBodies(equations->clauses);
    } else if (!expr.is<Lambda>() || !expr.to<Lambda>().isOperator) {
        forEachChild(expr, [&](Expr*& child) { parts.push_back(&child); });
    }
    return parts;
}

Expr** locate(Expr** place, std::span<const uint32_t> path) {
    for (size_t i = 0;; ++i) {
        while ((*place)->is<Let>() && std::ranges::all_of((*place)->to<Let>().group.bindings, isHidden))
            place = &(*place)->to<Let>().body;
        if (i == path.size())
            return place;
        std::vector<Expr**> parts = partsOf(**place);
        if (path[i] == 0 || path[i] > parts.size())
            throw Failure(fmt::format("number {} of the focus is {}, but the term there has {}", i + 1, path[i],
                                      counted(parts.size(), "part")));
        place = parts[path[i] - 1];
    }
}

void visitSubterms(Expr** place, std::vector<uint32_t>& path, const VisitSubterm& visit) {
    Expr& subterm = **locate(place, {});
    std::vector<Expr**> parts = partsOf(subterm);
    path.push_back(0);
    for (Expr** part : parts)
        ++path.back(), visitSubterms(part, path, visit);
    path.pop_back();
    visit(subterm, path, parts.size());
}

} // namespace

void forEachSubterm(Program& program, const VisitSubterm& visit) {
    std::vector<uint32_t> path;
    visitSubterms(&program.main, path, visit);
}

Focus::Focus(Program& program, std::span<const uint32_t> path) : hole_(program.temporary("focus")) {
    Expr* subterm = std::exchange(*locate(&program.main, path), program.name(hole_));
    whole_ = program.main;
    Expr** body = &program.main;
    for (const Let* let = whole_->as<Let>(); let; let = let->body->as<Let>()) {
        Group definitions{let->group.recursive};
        std::ranges::copy_if(let->group.bindings, std::back_inserter(definitions.bindings), isDefinition);
        if (definitions.bindings.empty())
            continue;
        *body = program.make<Let>(let->span, std::move(definitions), nullptr);
        body = &(*body)->to<Let>().body;
    }
    *body = subterm;
}

Term* Focus::surround(Term* reduced, Terms& terms) const {
    // The definitions are in the surroundings as they were written.
    forEachNode(reduced, terms, [](Term& term) {
        if ((term.kind == Kind::Lambda || term.kind == Kind::Equations) && term.binder && term.binder->global) {
            term.kind = Kind::Variable;
            term.size = 0;
            term.variable = std::exchange(term.binder, nullptr);
        }
    });
    Term* hole = terms.make(Kind::Link, 1);
    Term* whole = terms.instantiate(*whole_, [&](const Variable* name) { return name == hole_ ? hole : nullptr; });
    // All that reduction made was made inside the λs and branches round the subterm.
    forEachNode(whole, terms, [](Term& term) {
        if (term.kind == Kind::Lambda)
            term[0]->time = 0;
        else
            term.time = never;
    });
    (*hole)[0] = reduced;
    return whole;
}

} // namespace lazuli::terms
