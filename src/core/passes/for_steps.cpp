#include "core/forms.h"
#include "core/passes/passes.h"
#include "core/uses.h"
#include "support/failure.h"

#include <fmt/core.h>

#include <ranges>
#include <utility>

namespace lazuli::core {
namespace {

class Preparer {
public:
    Preparer(Program& program, const Rules& rules)
        : program_(program), rules_(rules), renamed_(program), members_(program) {}

    void run() {
        markDefinitions();
        for (Group& group : std::views::reverse(program_.definitions))
            program_.main = program_.make<Let>(Span{}, std::move(group), program_.main);
        program_.definitions.clear();
        visit(program_.main);
    }

private:
    // A group whose values are being visited, with the bindings that each one uses.
    struct OpenGroup {
        Mentions uses;
        uint32_t current = 0;
    };
    struct Member {
        OpenGroup* group = nullptr;
        uint32_t index = 0;
    };

    // An untyped `let` is a redex, so what follows one is not at the top.
    void markDefinitions() const {
        for (Let* let = program_.main->as<Let>(); let && (rules_.typed || let->group.recursive);
             let = let->body->as<Let>())
            for (Binding& binding : let->group.bindings)
                if (binding.variable && isFunction(*binding.value))
                    binding.variable->global = true;
    }

    void visit(Expr*& expr) {
        if (auto* name = expr->as<Name>())
            return use(name->variable);
        if (auto* lambda = expr->as<Lambda>(); lambda && !lambda->name.empty())
            expr = asEquation(*lambda);
        else if (lambda && !lambda->isOperator)
            gatherBinders(*lambda);
        if (const auto* equations = expr->as<Equations>(); equations && equations->arity() > maxParameters)
            throw Failure(fmt::format("'{}' has more than {} parameters, so it cannot be reduced step by step",
                                      equations->name.text(), maxParameters));
        if (expr->is<Equations>() || expr->is<Match>())
            for (Clause& clause : expr->is<Match>() ? expr->to<Match>().clauses : expr->to<Equations>().clauses)
                for (Pattern* pattern : clause.patterns)
                    unfoldStrings(*pattern);
        auto* let = expr->as<Let>();
        if (!let)
            return forEachChild(*expr, [&](Expr*& child) { visit(child); });
        visit(let->group.bindings);
        visit(let->body);
    }

    void use(Variable*& variable) {
        if (renamed_[variable])
            variable = renamed_[variable];
        if (auto [group, index] = members_[variable]; group)
            group->uses[group->current].push_back(index);
    }

    void visit(std::vector<Binding>& bindings) {
        OpenGroup open{Mentions(bindings.size())};
        auto enrol = [&](OpenGroup* group) {
            for (uint32_t i = 0; i < bindings.size(); ++i)
                forEachVariable(bindings[i], [&](const Variable* variable) { members_[variable] = {group, i}; });
        };
        enrol(&open);
        for (Binding& binding : bindings) {
            visit(binding.value);
            if (binding.pattern || binding.guard)
                makeMatcher(binding);
            ++open.current;
        }
        enrol(nullptr);
        for (const auto& [members, cyclic] : componentsOf(open.uses))
            for (uint32_t i : members)
                if (auto* function = bindings[i].value->as<Lambda>(); function && !function->isOperator)
                    name(*function, *bindings[i].variable, cyclic);
    }

    Expr* asEquation(const Lambda& lambda) {
        Clause clause{lambda.span, {}, nullptr, lambda.body};
        for (Variable* parameter : lambda.parameters)
            clause.patterns.push_back(program_.pattern({parameter->span, parameter->generated ? nullptr : parameter}));
        return program_.make<Equations>(lambda.span, lambda.name, std::vector{std::move(clause)});
    }

    void gatherBinders(Lambda& lambda) {
        while (lambda.parameters.size() < maxParameters) {
            const auto* inner = lambda.body->as<Lambda>();
            if (!inner || inner->isOperator || !inner->name.empty())
                break;
            lambda.parameters.insert(lambda.parameters.end(), inner->parameters.begin(), inner->parameters.end());
            lambda.body = inner->body;
        }
        splitAfter(lambda, maxParameters);
    }

    void splitAfter(Lambda& lambda, size_t count) {
        if (lambda.parameters.size() <= count)
            return;
        std::vector<Variable*> rest(lambda.parameters.begin() + count, lambda.parameters.end());
        lambda.body = program_.make<Lambda>(lambda.span, std::move(rest), lambda.body);
        lambda.parameters.resize(count);
    }

    // Where each binder is a step, the call of a function is its first.
    void name(Lambda& function, const Variable& variable, bool recursive) {
        function.name = variable.name;
        function.recursive = recursive;
        if (rules_.countsAll() && function.name == rules_.watched)
            splitAfter(function, 1);
    }

    // p & (g) = e   becomes   (x1, ..., xn) = case e in p & (g) : (x1, ..., xn) end
    void makeMatcher(Binding& binding) {
        Pattern* pattern =
            binding.pattern ? binding.pattern : program_.pattern({binding.variable->span, binding.variable});
        std::vector<Variable*> outer, inner;
        forEachVariable(*pattern, [&](Variable* variable) { outer.push_back(variable); });
        for (Variable* variable : outer) {
            inner.push_back(renamed_[variable] = program_.clone(*variable));
            inner.back()->global = inner.back()->library = false;
        }
        rename(*pattern);
        unfoldStrings(*pattern);
        if (binding.guard)
            visit(binding.guard);

        const Constructor* tuple = &tupleConstructor(outer.size());
        Clause clause{pattern->span,
                      {pattern},
                      std::exchange(binding.guard, nullptr),
                      program_.make<Construct>(pattern->span, tuple, namesOf(program_, inner))};
        binding.value = program_.make<Match>(pattern->span, binding.value, std::vector{std::move(clause)}, true);
        binding.variable = nullptr;
        binding.pattern = program_.pattern({pattern->span, nullptr, tuple});
        for (Variable* variable : outer) {
            renamed_[variable] = nullptr;
            binding.pattern->fields.push_back(program_.pattern({variable->span, variable}));
        }
    }

    void unfoldStrings(Pattern& pattern) {
        for (Pattern* field : pattern.fields)
            unfoldStrings(*field);
        if (const Pattern* list = unfoldString(program_, &pattern); list != &pattern)
            pattern = {pattern.span, pattern.variable, list->constructor, list->fields};
    }

    void rename(Pattern& pattern) {
        if (pattern.variable)
            pattern.variable = renamed_[pattern.variable];
        for (Pattern* field : pattern.fields)
            rename(*field);
    }

    Program& program_;
    const Rules& rules_;
    PerVariable<Variable*> renamed_;
    PerVariable<Member> members_;
};

} // namespace

void prepareForSteps(Program& program, const Rules& rules) {
    prune(program);
    Preparer(program, rules).run();
}

} // namespace lazuli::core
