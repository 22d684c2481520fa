// Arity raising, after Breitner, "Call arity". If every call of `f = \x. e` supplies a second argument, then
// `f = \x y. e y` repeats no work, and no `seq` can tell them apart. This is what turns monadic code into loops.
//
// The analysis goes backwards, with the number of arguments that an expression's value is about to be applied to. A
// thunk passes that on to its value only if it is used once, since otherwise the value is shared.
#include "core/forms.h"
#include "optimize/analysis/usage.h"
#include "optimize/passes.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace lazuli::optimize {
namespace {

using namespace core;

constexpr uint32_t unused = UINT32_MAX;
constexpr uint32_t mostRaised = 12;

class Raiser {
public:
    explicit Raiser(Program& program) : program_(program), usages_(program), facts_(program) {}

    void run() {
        forEachKept(program_, [&](const Variable* kept) { use(kept, 0); });
        if (program_.main)
            visit(*program_.main, 0);
        for (auto& definition : std::views::reverse(program_.definitions))
            visit(definition);
        for (Group& group : program_.definitions)
            raise(group);
        if (program_.main)
            raise(*program_.main);
    }

private:
    struct Facts {
        uint32_t arguments = unused;                          // the fewest that any use supplies
        std::pair<uint32_t, uint32_t> visitedWith{unused, 0}; // arguments and region
        uint32_t boundIn = 0;                                 // a *region* runs at most once each time it is entered
        uint32_t usedIn = 0;
    };

    void use(const Variable* variable, uint32_t arguments) {
        if (!variable)
            return;
        facts_[variable].arguments = std::min(facts_[variable].arguments, arguments);
        facts_[variable].usedIn = region_;
    }

    void visit(const Expr& expr, uint32_t arguments) {
        if (const auto* let = expr.as<Let>()) {
            for (const Binding& binding : let->group.bindings)
                facts_[binding.variable].boundIn = region_;
            visit(*let->body, arguments);
            visit(let->group);
        } else if (const auto* match = expr.as<Case>()) {
            forEachChild(expr, [&](const Expr* child) { visit(*child, child == match->subject ? 0 : arguments); });
        } else if (const auto* join = expr.as<Join>()) {
            visit(*join->body, arguments);
            within(join->recursive ? join->label->id + 1 : region_, *join->target, arguments);
        } else if (const auto* apply = expr.as<Apply>()) {
            use(variableOf(*apply->function), apply->arguments.size() + arguments);
            for (const Expr* argument : apply->arguments)
                use(variableOf(*argument), 0);
        } else {
            use(variableOf(expr), arguments);
            forEachChild(expr, [&](const Expr* child) { use(variableOf(*child), 0); });
        }
    }

    void within(uint32_t region, const Expr& expr, uint32_t arguments) {
        uint32_t outer = std::exchange(region_, region);
        visit(expr, arguments);
        region_ = outer;
    }

    void visit(const Group& group) {
        for (bool changed = true; changed;) {
            changed = false;
            for (const Binding& binding : group.bindings)
                changed |= visit(binding, group.recursive);
        }
    }

    // Visits a value again only if that could show more, and says whether it did.
    bool visit(const Binding& binding, bool recursive) {
        const Facts facts = facts_[binding.variable];
        if (facts.arguments == unused)
            return false;
        const auto* lambda = binding.value->as<Lambda>();
        size_t arity = lambda ? lambda->parameters.size() : 0;
        bool once = !recursive && usages_[binding.variable].count == 1 && facts.usedIn == facts.boundIn;
        bool entered = lambda ? facts.arguments >= arity : once;
        uint32_t extra = entered ? facts.arguments - arity : 0;
        uint32_t region = !lambda || (once && entered) ? facts.boundIn : binding.variable->id + 1;
        if (facts.visitedWith == std::pair(extra, region))
            return false;
        facts_[binding.variable].visitedWith = {extra, region};
        within(region, lambda ? *lambda->body : *binding.value, extra);
        return true;
    }

    void raise(Expr& expr) {
        if (auto* let = expr.as<Let>()) {
            raise(let->group);
            return raise(*let->body);
        }
        forEachChild(expr, [&](Expr* child) { raise(*child); });
    }

    void raise(Group& group) {
        for (Binding& binding : group.bindings) {
            raise(*binding.value);
            auto* lambda = binding.value->as<Lambda>();
            uint32_t arguments = facts_[binding.variable].arguments;
            if (!lambda || lambda->wrapper || arguments == unused || arguments <= lambda->parameters.size() ||
                arguments > mostRaised)
                continue;
            std::vector<Expr*> further;
            while (lambda->parameters.size() < arguments) {
                lambda->parameters.push_back(program_.temporary("eta"));
                further.push_back(program_.name(lambda->parameters.back()));
            }
            Variable* result = program_.temporary("function");
            lambda->body = lazyLet(program_, result, lambda->body, call(program_, result, std::move(further)));
        }
    }

    Program& program_;
    Usages usages_;
    PerVariable<Facts> facts_;
    uint32_t region_ = 0;
};

} // namespace

void raiseArities(Program& program) {
    Raiser(program).run();
}

} // namespace lazuli::optimize
