// The worker/wrapper split, after Peyton Jones and Launchbury, "Unboxed values as first class citizens".
//
//   f = \p n. body      becomes      f  = \p n. case p of (a, b) -> let! n in case f' a b n of results -> construct
//                                    f' = \a b n. let p = (a, b) in case body of construct -> results
#include "core/forms.h"
#include "core/passes/passes.h"
#include "optimize/analysis/cost.h"
#include "optimize/analysis/products.h"
#include "optimize/analysis/usage.h"
#include "optimize/passes.h"

#include <algorithm>
#include <utility>

namespace lazuli::optimize {
namespace {

using namespace core;

// A function this small is inlined as it is.
constexpr size_t inlinedSize = 12;

class Splitter {
public:
    explicit Splitter(Program& program)
        : program_(program), usages_(program), strictness_(analyseStrictness(program)),
          products_(findProducts(program, strictness_)) {}

    void run() {
        for (Group& group : program_.definitions)
            visit(group);
        if (program_.main)
            visit(program_.main);
    }

private:
    void visit(Expr*& expr) {
        auto* let = expr->as<Let>();
        if (!let)
            return forEachChild(*expr, [&](Expr*& child) { visit(child); });
        visit(let->group);
        visit(let->body);
        auto [variable, value, pattern, guard] = let->group.bindings.front();
        if (!strictness_[variable].needed || isValue(*value))
            return;
        if (selectedField(*value)) {
            // Only the selection is made early. The field may be the rest of a text whose start has yet to be consumed.
            Expr*& field = value->to<Case>().alternatives.front().body;
            field = lazyLet(program_, variable, field, let->body);
            expr = value;
        } else {
            variable->evaluated = true;
            expr = strictLet(program_, variable, value, let->body);
        }
    }

    void visit(Group& group) {
        for (size_t i = 0, count = group.bindings.size(); i < count; ++i) {
            visit(group.bindings[i].value);
            Binding binding = group.bindings[i];
            if (binding.value->is<Lambda>() && isWorthSplitting(binding, group.recursive))
                group.bindings.push_back(split(binding.variable, binding.value->to<Lambda>()));
        }
        group.recursive |= group.bindings.size() > 1;
    }

    bool isWorthSplitting(const Binding& binding, bool recursive) {
        const Lambda& lambda = binding.value->to<Lambda>();
        if (lambda.wrapper ||
            (!recursive && (usages_[binding.variable].calls == 0 || sizeOf(lambda, inlinedSize) <= inlinedSize)))
            return false;
        return products_[binding.variable] || std::ranges::any_of(lambda.parameters, [&](const Variable* parameter) {
                   if (usages_[parameter].count == 0)
                       return lambda.parameters.size() > 1;
                   return products_[parameter] || (strictness_[parameter].needed && !parameter->evaluated);
               });
    }

    // `case subject of from fields -> to fields`
    Expr* convert(Expr* subject, const Constructor& from, const Constructor& to, const Constructor& product) {
        Alternative only = alternativeFor(program_, product);
        only.constructor = &from;
        only.body = program_.remake<Construct>(*subject, &to, namesOf(program_, only.fields));
        return program_.remake<Case>(*subject, subject, evaluatedTemporary(program_, "result"),
                                     std::vector{std::move(only)});
    }

    // Makes `function` the wrapper, and returns the worker.
    Binding split(Variable* variable, Lambda& function) {
        Variable* name = program_.clone(*variable);
        Lambda* worker = program_.remake<Lambda>(function, std::vector<Variable*>{}, function.body, function.results);
        Apply* request = call(program_, name, {}, function.span);
        function.wrapper = true;
        function.body = request;
        if (const Constructor* product = products_[variable]) {
            const Constructor& results = resultsConstructor(product->arity());
            worker->results = product->arity();
            worker->body = convert(worker->body, *product, results, *product);
            function.body = convert(request, results, *product, *product);
        }

        Expr** next = &function.body;
        for (Variable*& outer : function.parameters) {
            Variable* inner = std::exchange(outer, program_.clone(*outer));
            const Constructor* product = products_[inner];
            if (usages_[inner].count == 0)
                continue;
            if (!product && (inner->evaluated || !strictness_[inner].needed)) {
                worker->parameters.push_back(inner);
                request->arguments.push_back(program_.name(outer));
                continue;
            }
            inner->evaluated = true;
            Case* evaluation = strictLet(program_, program_.clone(*inner), program_.name(outer), *next);
            *next = evaluation;
            next = product ? unpack(*evaluation, *product, inner, *worker, *request) : &evaluation->otherwise;
            if (!product) {
                worker->parameters.push_back(inner);
                request->arguments.push_back(program_.name(evaluation->value));
            }
        }
        if (worker->parameters.empty()) {
            worker->parameters.push_back(program_.temporary("nothing"));
            request->arguments.push_back(program_.make<Literal>({}, int64_t(0)));
        }
        return {name, worker};
    }

    // Passes a product's fields, from which the worker can build it again. Returns where the wrapper goes on.
    Expr** unpack(Case& evaluation, const Constructor& product, Variable* whole, Lambda& worker, Apply& request) {
        Alternative& taken = evaluation.alternatives.emplace_back(alternativeFor(program_, product));
        taken.body = std::exchange(evaluation.otherwise, nullptr);
        std::vector<Variable*> fields = alternativeFor(program_, product).fields;
        for (size_t i = 0; i < fields.size(); ++i) {
            worker.parameters.push_back(fields[i]);
            request.arguments.push_back(program_.name(taken.fields[i]));
        }
        Expr* rebuilt = program_.remake<Construct>(worker, &product, namesOf(program_, fields));
        worker.body = lazyLet(program_, whole, rebuilt, worker.body);
        return &taken.body;
    }

    Program& program_;
    Usages usages_;
    const PerVariable<Strictness> strictness_;
    const PerVariable<const Constructor*> products_;
};

} // namespace

void splitWorkers(Program& program) {
    Splitter(program).run();
    splitGroups(program);
}

} // namespace lazuli::optimize
