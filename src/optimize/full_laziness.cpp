// Full laziness, after Hughes, "Super-combinators": work in a function that does not depend on its parameter moves to
// just outside it, where every call shares it.
//
// The result then lives as long as the function does. A number is harmless, but a list may be long, so by default only
// work that gives an Int, a Char, a Double or a Bool is moved.
#include "core/forms.h"
#include "core/traverse.h"
#include "optimize/passes.h"

#include <algorithm>
#include <ranges>
#include <utility>

namespace lazuli::optimize {
namespace {

using namespace core;

bool isScalar(char letter) {
    return letter == 'i' || letter == 'c' || letter == 'd' || letter == 'b';
}

// Whether `parent` shows its child to be a scalar, or the child does so itself.
bool isScalar(const Expr& parent, size_t index, const Expr& child) {
    if (const auto* own = child.as<Primitive>(); own && isScalar(info(own->op).result))
        return true;
    if (const auto* primitive = parent.as<Primitive>())
        return isScalar(info(primitive->op).operands[index]) ||
               (primitive->compared != Compared::Any && primitive->compared != Compared::Integer);
    const auto* match = parent.as<Case>();
    if (!match || index != 0 || match->alternatives.empty())
        return false;
    const Constructor* tested = match->alternatives.front().constructor;
    return !tested || tested->type == &boolType();
}

class Floater {
public:
    Floater(Program& program, bool everything) : program_(program), everything_(everything), facts_(program) {}

    void run() {
        forEachRoot(program_, [&](Expr*& root) { visit(root); });
    }

private:
    // A binder's depth is its place among all the binders that enclose it, counted from 1.
    using Depth = uint32_t;
    struct Facts {
        Depth depth = 0;
        Variable* movedTo = nullptr;
    };
    struct Needs {
        std::vector<Depth> depths; // of its free variables and labels, in order
        bool work = false;
    };
    // A place just outside a λ's parameter.
    struct Stop {
        Depth depth;
        std::vector<Binding> bindings;
    };

    // The outermost stop at which all that is needed is in scope; one past the last if there is none.
    size_t stopFor(const Needs& needs) const {
        Depth needed = needs.depths.empty() ? 0 : needs.depths.back();
        return std::ranges::upper_bound(stops_, needed, {}, &Stop::depth) - stops_.begin();
    }

    void moveOut(Expr*& expr, Needs& needs) {
        Stop& stop = stops_[stopFor(needs)];
        Variable* shared = program_.temporary("shared", expr->span);
        facts_[shared].depth = stop.depth - 1;
        stop.bindings.push_back({shared, std::exchange(expr, program_.name(shared, expr->span))});
        needs = {{stop.depth - 1}};
    }

    Needs visitLambda(Expr*& expr) {
        Lambda& lambda = expr->to<Lambda>();
        // Stopping between two parameters lowers the function's arity, which costs more than it usually saves.
        if (everything_ && lambda.parameters.size() > 1) {
            std::vector<Variable*> rest(lambda.parameters.begin() + 1, lambda.parameters.end());
            lambda.body = program_.remake<Lambda>(lambda, std::move(rest), lambda.body);
            lambda.parameters.resize(1);
        }
        bool stops = everything_ || std::exchange(continued_, nullptr) != &lambda;
        continued_ = lambda.body->as<Lambda>();
        // The depth before the parameters is kept for what is moved here.
        if (stops)
            stops_.push_back({++depth_ + 1});
        Needs needs = visitChildren(lambda);
        needs.work = false;
        if (!stops)
            return needs;
        std::vector<Binding> moved = std::move(stops_.back().bindings);
        stops_.pop_back();
        for (auto& binding : std::views::reverse(moved))
            expr = lazyLet(program_, binding.variable, binding.value, expr);
        --depth_;
        return needs;
    }

    Needs visit(Expr*& expr) {
        if (Variable* variable = variableOf(*expr)) {
            if (Variable* moved = facts_[variable].movedTo)
                expr = program_.remake<Name>(*expr, variable = moved);
            return {{facts_[variable].depth}};
        }
        if (!expr->is<Lambda>())
            return visitChildren(*expr);
        Needs needs = visitLambda(expr);
        forget(needs);
        return needs;
    }

    void forget(Needs& needs) const {
        needs.depths.erase(std::ranges::upper_bound(needs.depths, depth_), needs.depths.end());
    }

    bool canMove(const Expr& parent, size_t index, const Expr& child, const Needs& needs) const {
        return needs.work && stopFor(needs) < stops_.size() && (everything_ || isScalar(parent, index, child));
    }

    Needs visitChildren(Expr& expr) {
        ++depth_;
        forEachBinder(expr, [&](const Variable* variable) { facts_[variable].depth = depth_; });
        Needs whole{{}, expr.is<Apply>() || (everything_ && expr.is<Primitive>())};
        if (const auto* join = expr.as<Join>())
            facts_[join->label].depth = depth_;
        else if (const auto* jump = expr.as<Jump>())
            whole.depths = {facts_[jump->label].depth};
        std::vector<std::pair<Expr**, Needs>> children;
        auto* let = expr.as<Let>();
        forEachChild(expr, [&](Expr*& child) {
            Needs& needs = children.emplace_back(&child, visit(child)).second;
            // What uses a variable whose value has moved can follow it.
            if (size_t index = children.size() - 1;
                let && &child != &let->body && canMove(expr, index, *child, needs)) {
                add(whole, needs);
                moveOut(child, needs);
                facts_[let->group.bindings[index].variable].movedTo = variableOf(*child);
            }
            add(whole, needs);
        });
        --depth_;
        forget(whole);

        // A child goes by itself if it can go further than the whole.
        bool wholeStays = !everything_ || expr.is<Lambda>();
        for (size_t i = 0; i < children.size(); ++i) {
            auto& [child, needs] = children[i];
            if (canMove(expr, i, **child, needs) && (wholeStays || stopFor(needs) < stopFor(whole))) {
                moveOut(*child, needs);
                add(whole, needs);
            }
        }
        return whole;
    }

    static void add(Needs& whole, const Needs& part) {
        std::vector<Depth> all;
        std::ranges::set_union(whole.depths, part.depths, std::back_inserter(all));
        whole = {std::move(all), whole.work || part.work};
    }

    Program& program_;
    bool everything_;
    PerVariable<Facts> facts_;
    std::vector<Stop> stops_;
    Depth depth_ = 0;
    const Lambda* continued_ = nullptr; // a λ that is the whole body of the last one entered
};

} // namespace

void floatOut(Program& program, bool everything) {
    Floater(program, everything).run();
}

} // namespace lazuli::optimize
