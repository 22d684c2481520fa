#include "optimize/analysis/products.h"

#include "core/forms.h"

namespace lazuli::optimize {
namespace {

using namespace core;

constexpr size_t widestProduct = 8;
constexpr size_t mostWorkerParameters = 14;

bool isProduct(const Constructor* constructor) {
    return constructor && !isResults(constructor) && constructor->type->constructors.size() == 1 &&
           constructor->arity() <= widestProduct;
}

class Finder {
public:
    Finder(const Program& program, const PerVariable<Strictness>& strictness)
        : products(program), strictness_(strictness), facts_(program) {
        for (const Group& group : program.definitions)
            visit(group);
        if (program.main)
            visit(*program.main);
    }

    PerVariable<const Constructor*> products;

private:
    struct Facts {
        const Variable* sameAs = nullptr;
        const Constructor* takenApartAs = nullptr;
        const Constructor* builtAs = nullptr;
        const Lambda* function = nullptr;
        bool neededWhole = false;
        bool undecided = false; // a function of the group under analysis that may yet have a product result
    };

    const Variable* original(const Variable* variable) {
        return facts_[variable].sameAs ? facts_[variable].sameAs : variable;
    }

    void visit(const Group& group) {
        for (const Binding& binding : group.bindings) {
            facts_[binding.variable].function = binding.value->as<Lambda>();
            if (const auto* construct = binding.value->as<Construct>())
                facts_[binding.variable].builtAs = construct->constructor;
        }
        for (const Binding& binding : group.bindings)
            visit(*binding.value);
        std::vector<const Variable*> candidates;
        for (const Binding& binding : group.bindings) {
            if (const auto* lambda = binding.value->as<Lambda>()) {
                chooseParameters(*lambda);
                facts_[binding.variable].undecided = lambda->results == 1;
                if (lambda->results == 1)
                    candidates.push_back(binding.variable);
            }
        }
        chooseResults(candidates);
    }

    void visit(const Expr& expr) {
        if (const auto* let = expr.as<Let>()) {
            visit(let->group);
            return visit(*let->body);
        }
        if (const auto* apply = expr.as<Apply>()) {
            const Variable* callee = variableOf(*apply->function);
            const Lambda* known = callee ? facts_[callee].function : nullptr;
            for (size_t i = 0; i < apply->arguments.size(); ++i)
                pass(*apply->arguments[i], known && i < known->parameters.size() ? known->parameters[i] : nullptr);
            return;
        }
        if (const auto* match = expr.as<Case>(); match && match->subject->is<Name>()) {
            const Variable* subject = facts_[match->value].sameAs = original(variableOf(*match->subject));
            if (!match->alternatives.empty() && isProduct(match->alternatives.front().constructor))
                facts_[subject].takenApartAs = match->alternatives.front().constructor;
        }
        bool takesAtoms = expr.is<Construct>() || expr.is<Primitive>() || expr.is<Jump>();
        forEachChild(expr, [&](const Expr* child) { takesAtoms ? pass(*child, nullptr) : visit(*child); });
    }

    void pass(const Expr& atom, const Variable* parameter) {
        const Variable* argument = atom.is<Name>() ? original(variableOf(atom)) : nullptr;
        if (!argument || argument == parameter)
            return;
        if (const Constructor* unpacked = parameter ? products[parameter] : nullptr)
            facts_[argument].takenApartAs = unpacked;
        else
            facts_[argument].neededWhole = true;
    }

    void chooseParameters(const Lambda& lambda) {
        size_t total = lambda.parameters.size();
        for (const Variable* parameter : lambda.parameters) {
            const Constructor* product = facts_[parameter].takenApartAs;
            if (product && !facts_[parameter].neededWhole && (parameter->evaluated || strictness_[parameter].needed) &&
                total + product->arity() <= mostWorkerParameters + 1) {
                products[parameter] = facts_[parameter].builtAs = product;
                total += product->arity() - 1;
            }
        }
    }

    // Every function is taken to have a product result until one of its tails shows otherwise.
    void chooseResults(const std::vector<const Variable*>& candidates) {
        for (bool changed = true; changed;) {
            changed = false;
            for (const Variable* function : candidates) {
                if (!facts_[function].undecided)
                    continue;
                const Constructor* product = products[function];
                if (!constructs(*facts_[function].function->body, product)) {
                    product = nullptr;
                    facts_[function].undecided = false;
                }
                changed |= product != products[function] || !facts_[function].undecided;
                products[function] = product;
            }
        }
        for (const Variable* function : candidates)
            facts_[function].undecided = false;
    }

    bool constructs(Expr& expr, const Constructor*& product) {
        bool all = true;
        if (forEachTail(expr, [&](Expr* tail) { all = all && constructs(*tail, product); }))
            return all;
        const Constructor* found = nullptr;
        if (const auto* construct = expr.as<Construct>()) {
            found = construct->constructor;
        } else if (const auto* name = expr.as<Name>()) {
            found = facts_[original(name->variable)].builtAs;
        } else if (const auto* apply = expr.as<Apply>()) {
            const Variable* callee = variableOf(*apply->function);
            const Lambda* known = callee ? facts_[callee].function : nullptr;
            if (!known || known->parameters.size() != apply->arguments.size())
                return false;
            found = products[callee];
            if (!found && (facts_[callee].undecided || strictness_[callee].diverges))
                return true;
        } else {
            return expr.is<Jump>() || (expr.is<Primitive>() && info(expr.to<Primitive>().op).result == '!');
        }
        if (!isProduct(found) || found->arity() < 2)
            return false;
        product = product ? product : found;
        return product->arity() == found->arity();
    }

    const PerVariable<Strictness>& strictness_;
    PerVariable<Facts> facts_;
};

} // namespace

PerVariable<const Constructor*> findProducts(const Program& program, const PerVariable<Strictness>& strictness) {
    return std::move(Finder(program, strictness).products);
}

} // namespace lazuli::optimize
