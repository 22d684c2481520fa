// Lambda lifting, after Johnsson, "Lambda lifting: transforming programs to recursive equations": a local function
// becomes a definition that takes its free variables as further arguments, and every call passes them.
//
// That saves building a closure, but makes every thunk that calls the function hold all those variables. So, as in
// Graf and Peyton Jones, "Selective lambda lifting", a function that would cost more than it saves stays a closure.
#include "core/forms.h"
#include "core/free_variables.h"
#include "core/passes/passes.h"

#include <algorithm>
#include <utility>

namespace lazuli::core {
namespace {

constexpr size_t registerArguments = 8;
constexpr size_t extrasWorthCapturing = 2;

class Lifter {
public:
    explicit Lifter(Program& program)
        : program_(program), free_(freeVariables(program)), functions_(program), renamed_(program), seen_(program) {}

    void run() {
        forEachRoot(program_, [&](const Expr* root) { survey(*root, 0); });
        forEachRoot(program_, [&](Expr*& root) { rewrite(root); });
        program_.definitions.insert(program_.definitions.end(), lifted_.begin(), lifted_.end());
    }

private:
    struct Function {
        size_t arity = 0;
        uint32_t thunkDepth = 0; // of its binding
        bool escapes = false;    // used other than in a call with enough arguments
        bool captured = false;   // called from a thunk, or from a function that may be a closure
        std::vector<Variable*> extras;
    };

    void survey(const Expr& expr, uint32_t depth) {
        if (const auto* name = expr.as<Name>()) {
            functions_[name->variable].escapes = true;
        } else if (const auto* apply = expr.as<Apply>(); apply && apply->function->is<Name>()) {
            Function& function = functions_[variableOf(*apply->function)];
            function.escapes |= apply->arguments.size() < function.arity;
            function.captured |= depth > function.thunkDepth;
            for (const Expr* argument : apply->arguments)
                survey(*argument, depth);
        } else if (const auto* let = expr.as<Let>()) {
            for (const Binding& binding : let->group.bindings)
                if (const auto* lambda = binding.value->as<Lambda>())
                    functions_[binding.variable] = {lambda->parameters.size(), depth};
            // The scope shows whether a function escapes, at least often enough for this estimate.
            survey(*let->body, depth);
            for (const Binding& binding : let->group.bindings)
                survey(*binding.value, depth + (!binding.value->is<Lambda>() || functions_[binding.variable].escapes));
        } else {
            forEachChild(expr, [&](const Expr* child) { survey(*child, depth); });
        }
    }

    void rewrite(Expr*& expr) {
        if (auto* name = expr->as<Name>(); name && renamed_[name->variable])
            expr = program_.remake<Name>(*name, renamed_[name->variable]);
        if (auto* apply = expr->as<Apply>(); apply && apply->function->is<Name>())
            for (Variable* extra : functions_[variableOf(*apply->function)].extras)
                apply->arguments.insert(apply->arguments.begin(), program_.name(extra));
        if (auto* let = expr->as<Let>(); let && tryToLift(let->group)) {
            expr = let->body;
            return rewrite(expr);
        }
        forEachChild(*expr, [&](Expr*& child) { rewrite(child); });
    }

    // What the group needs from around it: a function that was lifted is not needed, but its extras are.
    std::vector<Variable*> needs(const Group& group) {
        std::vector<Variable*> needed;
        auto add = [&](Variable* variable) {
            if (std::exchange(seen_[variable], &group) != &group)
                needed.push_back(variable);
        };
        for (const Binding& binding : group.bindings)
            seen_[binding.variable] = &group;
        for (const Binding& binding : group.bindings) {
            for (Variable* variable : free_[binding.variable]) {
                if (variable->global)
                    std::ranges::for_each(functions_[variable].extras, add);
                else
                    add(variable);
            }
        }
        return needed;
    }

    bool isWorthLifting(const Binding& binding, size_t extras) {
        if (extras == 0)
            return isValue(*binding.value);
        const Function& function = functions_[binding.variable];
        return binding.value->is<Lambda>() && !function.escapes && function.arity + extras <= registerArguments &&
               (!function.captured || extras <= extrasWorthCapturing);
    }

    bool tryToLift(Group& group) {
        std::vector<Variable*> extras = needs(group);
        // As a parameter, a function would no longer be called directly, and a worker could not be called at all.
        if (std::ranges::any_of(extras, [&](const Variable* extra) { return functions_[extra].arity > 0; }))
            return false;
        if (!std::ranges::all_of(group.bindings,
                                 [&](const Binding& each) { return isWorthLifting(each, extras.size()); }))
            return false;
        for (Binding& binding : group.bindings) {
            binding.variable->global = true;
            functions_[binding.variable].extras = extras;
        }
        for (Binding& binding : group.bindings) {
            std::vector<Variable*> outer;
            for (Variable* extra : extras) {
                Variable* parameter = program_.clone(*extra);
                std::vector<Variable*>& parameters = binding.value->to<Lambda>().parameters;
                parameters.insert(parameters.begin(), parameter);
                outer.push_back(std::exchange(renamed_[extra], parameter));
            }
            rewrite(binding.value);
            for (size_t i = 0; i < extras.size(); ++i)
                renamed_[extras[i]] = outer[i];
        }
        lifted_.push_back(group);
        return true;
    }

    Program& program_;
    PerVariable<std::vector<Variable*>> free_;
    PerVariable<Function> functions_;
    PerVariable<Variable*> renamed_; // inside a lifted function, a free variable's parameter
    PerVariable<const Group*> seen_;
    std::vector<Group> lifted_;
};

} // namespace

void liftLambdas(Program& program) {
    Lifter(program).run();
    splitGroups(program);
}

} // namespace lazuli::core
