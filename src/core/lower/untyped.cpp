#include "core/lower/untyped.h"

#include "core/lower/calls.h"
#include "support/text.h"
#include "syntax/lambda/lexicon.h"

#include <fmt/core.h>

#include <ranges>
#include <unordered_map>

namespace lazuli::core {
namespace {

using PatternKind = lambda::Pattern::Kind;

class UntypedLowering {
public:
    UntypedLowering(const lambda::Unit& unit, Diagnostics& diagnostics) : unit_(unit), diagnostics_(diagnostics) {}

    Program run() {
        declareConstructors();
        program_.main = expression(*unit_.term);
        return std::move(program_);
    }

private:
    struct Binder {
        Variable* variable;
        Span span;
        size_t group; // those of one pattern, or of one `letrec`, must differ
        bool used = false;
    };

    // All that a name may stand for, with what wins first.
    struct Meaning {
        std::vector<Binder> binders; // the innermost last
        const Constructor* constructor = nullptr;
        Variable* free = nullptr;
        Span beingDefined; // by a `let` that is not recursive
    };

    // Names

    void bind(Symbol name, Variable* variable, Span span) {
        std::vector<Binder>& binders = meanings_[name].binders;
        if (!binders.empty() && binders.back().group == group_ && name != "_")
            diagnostics_.report(DiagnosticKind::DuplicateName, span, quote(name.text()) + " is bound twice")
                .label(binders.back().span, "first bound here");
        binders.push_back({variable, span, group_});
        bound_.push_back(name);
    }

    void unbindDownTo(size_t count) {
        for (; bound_.size() > count; bound_.pop_back())
            meanings_[bound_.back()].binders.pop_back();
    }

    const Constructor* truthValue(Symbol name) const {
        for (const Constructor& constructor : boolType().constructors)
            if (constructor.name == lambda::operationNamed(name.text(), unit_.notation))
                return &constructor;
        return nullptr;
    }

    const Constructor* constructorNamed(Symbol name) {
        const Constructor* declared = meanings_[name].constructor;
        return declared ? declared : truthValue(name);
    }

    void declareConstructors() {
        DataType* type = program_.dataType(Symbol("Data"));
        type->constructors.reserve(unit_.constructorPatterns.size()); // so that they stay where they are
        for (const lambda::Pattern* use : unit_.constructorPatterns) {
            const Constructor* known = constructorNamed(use->name);
            if (!known) {
                auto position = static_cast<uint32_t>(type->constructors.size());
                type->constructors.push_back({type, use->name, position, std::vector(use->parts.size(), false)});
                meanings_[use->name].constructor = &type->constructors.back();
            } else if (known->arity() != use->parts.size()) {
                diagnostics_
                    .report(DiagnosticKind::ConstructorArity, use->span,
                            fmt::format("{} has {} elsewhere", quote(use->name.text()),
                                        counted(known->arity(), "argument")))
                    .suggest(fmt::format("write `{}{}`", use->name.text(), known->arity() ? " _" : ""));
            }
        }
    }

    Variable* freeVariable(const lambda::Name& name, Meaning& meaning) {
        if (meaning.beingDefined.known()) {
            diagnostics_
                .report(DiagnosticKind::NotRecursive, name.span,
                        fmt::format("this {} is a free variable, not the one being defined", quote(name.name.text())))
                .label(meaning.beingDefined, "`let` is not recursive")
                .suggest({"write `letrec`, or choose {}, whose `let` is recursive", "ait"});
            meaning.beingDefined = {};
        }
        if (!meaning.free) {
            meaning.free = program_.imports.emplace_back(program_.variable(name.name, name.span));
            meaning.free->global = true;
        }
        return meaning.free;
    }

    // Patterns

    Pattern* newPattern(const lambda::Pattern& source) {
        ++group_;
        return pattern(source);
    }

    Pattern* pattern(const lambda::Pattern& source) {
        // A Core pattern has room for one variable, so in `x as y` both names refer to it.
        Pattern* made = source.kind == PatternKind::As ? pattern(*source.parts.front()) : program_.pattern({});
        made->span = source.span;
        if (source.kind == PatternKind::Variable || source.kind == PatternKind::As) {
            if (!made->variable)
                made->variable = program_.variable(source.name, source.span);
            bind(source.name, made->variable, source.span);
            return made;
        }
        made->constructor =
            source.kind == PatternKind::Tuple ? &tupleConstructor(source.parts.size()) : constructorNamed(source.name);
        for (const lambda::Pattern* part : source.parts)
            made->fields.push_back(pattern(*part));
        return made;
    }

    // Terms

    Expr* expression(const lambda::Expr& expr) {
        using Kind = lambda::ExprKind;
        switch (expr.kind) {
        case Kind::Name: return call(expr.to<lambda::Name>(), {}, expr.span);
        case Kind::Number: return program_.make<Literal>(expr.span, BigInteger{expr.to<lambda::Number>().digits});
        case Kind::Apply: return application(expr.to<lambda::Apply>());
        case Kind::Lambda: return abstraction(expr.to<lambda::Lambda>());
        case Kind::Let: return let(expr.to<lambda::Let>());
        case Kind::Case: return match(expr.to<lambda::Case>());
        case Kind::Tuple: {
            const auto& components = expr.to<lambda::Tuple>().components;
            return program_.make<Construct>(expr.span, &tupleConstructor(components.size()), expressions(components));
        }
        case Kind::If: break;
        }
        const auto& choice = expr.to<lambda::If>();
        std::vector<Expr*> parts = expressions({choice.condition, choice.then, choice.otherwise});
        return program_.make<If>(expr.span, parts[0], parts[1], parts[2]);
    }

    std::vector<Expr*> expressions(const std::vector<lambda::Expr*>& sources) {
        std::vector<Expr*> results;
        results.reserve(sources.size());
        for (const lambda::Expr* source : sources)
            results.push_back(expression(*source));
        return results;
    }

    Expr* application(const lambda::Apply& source) {
        if (const auto* name = source.function->as<lambda::Name>())
            return call(*name, source.arguments, source.span);
        Expr* function = expression(*source.function);
        return apply(program_, function, expressions(source.arguments), source.span);
    }

    Expr* call(const lambda::Name& name, const std::vector<lambda::Expr*>& arguments, Span span) {
        auto applyVariable = [&](Variable* variable) {
            return apply(program_, program_.name(variable, name.span), expressions(arguments), span);
        };
        Meaning& meaning = meanings_[name.name];
        if (!meaning.binders.empty()) {
            meaning.binders.back().used = true;
            return applyVariable(meaning.binders.back().variable);
        }
        if (const Constructor* constructor = constructorNamed(name.name))
            return saturate(program_, constructor->arity(), expressions(arguments), name.span, span, [&](auto fields) {
                return program_.make<Construct>(span, constructor, std::move(fields));
            });
        std::string_view operation = lambda::operationNamed(name.name.text(), unit_.notation);
        if (operation.empty())
            return applyVariable(freeVariable(name, meaning));
        Op op = primitiveNamed(operation).value();
        return saturate(program_, info(op).arity(), expressions(arguments), name.span, span, [&](auto operands) {
            bool reversed = unit_.notation == Notation::Red;
            return program_.make<Primitive>(name.span, op, std::move(operands), Compared::Any, reversed);
        });
    }

    // Each run of plain binders is a Lambda, and each other binder a nameless equation.
    Expr* abstraction(const lambda::Lambda& source) {
        size_t outside = bound_.size();
        std::vector<Pattern*> patterns;
        patterns.reserve(source.parameters.size());
        for (const lambda::Pattern* parameter : source.parameters)
            patterns.push_back(newPattern(*parameter));
        Expr* body = expression(*source.body);
        unbindDownTo(outside);

        for (size_t end = patterns.size(); end > 0;) {
            size_t begin = end - 1;
            while (begin > 0 && !patterns[begin]->tests() && !patterns[begin - 1]->tests())
                --begin;
            Span span{begin == 0 ? source.span.begin : patterns[begin]->span.begin, source.span.end};
            if (patterns[begin]->tests()) {
                body = program_.make<Equations>(span, Symbol(),
                                                std::vector{Clause{span, {patterns[begin]}, nullptr, body}});
            } else {
                std::vector<Variable*> parameters;
                for (size_t i = begin; i < end; ++i)
                    parameters.push_back(patterns[i]->variable);
                body = program_.make<Lambda>(span, std::move(parameters), body);
            }
            end = begin;
        }
        return body;
    }

    Expr* let(const lambda::Let& source) {
        size_t outside = bound_.size();
        std::vector<Group> groups;
        if (source.recursive)
            groups.push_back(recursiveGroup(source.bindings));
        else
            for (const lambda::Clause& clause : source.bindings)
                groups.push_back(unit_.notation == Notation::Ait ? groupThatMayRecur(clause) : plainGroup(clause));
        Expr* body = expression(*source.body);
        unbindDownTo(outside);
        for (Group& group : std::views::reverse(groups))
            body = program_.make<Let>(source.span, std::move(group), body);
        return body;
    }

    static Binding binding(Pattern* pattern, Expr* value) {
        return pattern->tests() ? Binding{nullptr, value, pattern} : Binding{pattern->variable, value};
    }

    Group recursiveGroup(std::span<const lambda::Clause> clauses) {
        Group group{true};
        ++group_;
        for (const lambda::Clause& clause : clauses)
            group.bindings.push_back(binding(pattern(*clause.pattern), nullptr));
        for (size_t i = 0; i < clauses.size(); ++i)
            group.bindings[i].value = expression(*clauses[i].value);
        return group;
    }

    Group groupThatMayRecur(const lambda::Clause& clause) {
        Group group = recursiveGroup({&clause, 1});
        group.recursive = meanings_[clause.pattern->name].binders.back().used;
        return group;
    }

    Group plainGroup(const lambda::Clause& clause) {
        markBeingDefined(*clause.pattern, true);
        Expr* value = expression(*clause.value);
        markBeingDefined(*clause.pattern, false);
        return {false, {binding(newPattern(*clause.pattern), value)}};
    }

    void markBeingDefined(const lambda::Pattern& pattern, bool on) {
        meanings_[pattern.name].beingDefined = on ? pattern.span : Span{};
        for (const lambda::Pattern* part : pattern.parts)
            markBeingDefined(*part, on);
    }

    Expr* match(const lambda::Case& source) {
        auto* made = program_.make<Match>(source.span, expression(*source.subject));
        std::unordered_map<const Constructor*, Span> taken; // null stands for a branch that takes anything
        for (const lambda::Clause& branch : source.branches) {
            size_t outside = bound_.size();
            Pattern* matched = newPattern(*branch.pattern);
            Expr* body = expression(*branch.value);
            unbindDownTo(outside);
            // An argument of the wrong shape leaves the case stuck, so only the head chooses among branches.
            if (auto earlier = taken.find(taken.contains(nullptr) ? nullptr : matched->constructor);
                earlier != taken.end()) {
                diagnostics_.report(DiagnosticKind::UnreachableCase, matched->span, "this branch is never chosen")
                    .label(earlier->second, "this one comes first");
                continue;
            }
            if (!made->clauses.empty())
                requireSameKind(*matched, *made->clauses.front().patterns.front());
            taken.emplace(matched->constructor, matched->span);
            made->clauses.push_back({{matched->span.begin, branch.value->span.end}, {matched}, nullptr, body});
        }
        return made;
    }

    void requireSameKind(const Pattern& pattern, const Pattern& first) {
        if (pattern.constructor && pattern.constructor->type != first.constructor->type)
            diagnostics_.report(DiagnosticKind::TypeMismatch, pattern.span, "this matches another kind of value")
                .label(first.span, "than this does")
                .note("one `case` takes apart either constructors, truth values, pairs or `()`");
    }

    const lambda::Unit& unit_;
    Diagnostics& diagnostics_;
    Program program_;
    std::unordered_map<Symbol, Meaning> meanings_;
    std::vector<Symbol> bound_; // the names in scope, in order
    size_t group_ = 0;
};

} // namespace

Program lowerUntyped(const lambda::Unit& unit, Diagnostics& diagnostics) {
    return UntypedLowering(unit, diagnostics).run();
}

} // namespace lazuli::core
