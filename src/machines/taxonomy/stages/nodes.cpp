#include "machines/taxonomy/stages/nodes.h"

namespace lazuli::machines::taxonomy {
namespace {

// In the order of Sort.
constexpr const char* constructors[] = {"VarNode", "FunNode", "AppNode", "AppSNode"};
constexpr const char* tags[] = {"tagVar_s", "tagFun_s", "tagApp_s", "tagAppS_s"};

} // namespace

GraphCombinators::GraphCombinators(const Context& context, Update update)
    : t(context.terms), composition_(context.composition) {
    composition_.update = update;
}

Name GraphCombinators::named(std::string family, std::vector<size_t> indices) const {
    return {std::move(family), std::move(indices), "", &axisNamed("update")->choices[size_t(composition_.update)]};
}

// What nodes do

Expr GraphCombinators::behaviour(Sort sort, Variables fields, const Variable* self) {
    const Variable *x1 = fields.front(), *x2 = fields.back();
    if (sort == Sort::Fun)
        return composition_.isPushEnter() ? applyFunction(x1, 1) : t.push(x1);
    if (sort == Sort::Var && composition_.isByValue())
        return t.push(x1);
    if (sort == Sort::Var)
        return composition_.update == Update::Caller ? updating(x1, unwind(x1)) : unwind(x1);

    Expr argument = composition_.isByValue() ? unwind(x2) : t.push(x2);
    Expr work = t.seq({argument, unwind(x1), composition_.isPushEnter() ? nullptr : appFun()});
    // Figure 23: the stack holds the spine.
    if (composition_.update == Update::Spine)
        return t.seq({t.push(self), work});
    if (composition_.update == Update::Callee && sort == Sort::SharedApp)
        return t.seq({hole(t, self), updating(self, work)});
    return work;
}

// push_s a ; push_s ε ; E ; updt ; resume_s
Expr GraphCombinators::updating(const Variable* address, Expr work) {
    if (!composition_.isPushEnter())
        return t.seq({t.push(address), work, updt(t)});
    return t.seq({t.push(address), t.seq({t.push(t.mark()), work}), updt(t), resume(t)});
}

// λ_s a. (push_s a ; f) ; unwind_s. With marks each λ is grabbed, and with a spine each argument lies on its node.
Expr GraphCombinators::applyFunction(const Variable* f, size_t arity) {
    auto arguments = arity == 1 ? std::vector{t.fresh("a", true)} : t.several("a", arity, true);
    auto spine = t.several("@", arity);
    bool hasSpine = composition_.update == Update::Spine;
    Expr code = t.pushAll(arguments, t.var(f));
    code = hasSpine ? t.seq({t.push(spine.back()), code, updt(t), unwind()}) : t.seq({code, unwind()});
    for (size_t i = arity; i-- > 0;) {
        code = t.lambda(arguments[i], hasSpine ? t.lambda(spine[i], code) : code);
        if (composition_.hasMarks())
            code = t.grab(Role::Code, code);
    }
    return code;
}

// In eval-apply a function's result is a graph, so that of several arguments gives the node of the rest.
Expr GraphCombinators::curried(const Variable* f, Variables parameters, size_t taken) {
    if (taken == parameters.size())
        return t.pushAll(parameters, t.var(f));
    return function(t.lambda(parameters[taken], curried(f, parameters, taken + 1)));
}

// app ; unwind_s, written so that the call takes nothing from under its return address.
Expr GraphCombinators::appFun() {
    return t.combinator(named("appFun_s"), [&] {
        const Variable *f = t.fresh("f"), *a = t.fresh("a");
        return t.lambdas({{f, a}}, t.seq({t.seq({t.push(a), t.var(f)}), unwind()}));
    });
}

// How they are represented

Expr GraphCombinators::mkVar() {
    return builder(named("mkVar_s"), Sort::Var);
}

Expr GraphCombinators::mkFun(size_t arity) {
    return builder(arity == 1 ? named("mkFun_s") : named("mkFuns", {arity}), Sort::Fun, arity);
}

// Without marks no node can update itself, and none is singled out.
Expr GraphCombinators::mkApp(bool shared) {
    shared &= composition_.control == Control::GNml || composition_.control == Control::GNa;
    return shared ? builder(named("mkAppS_s"), Sort::SharedApp) : builder(named("mkApp_s"), Sort::App);
}

Expr GraphCombinators::builder(const Name& name, Sort sort, size_t arity) {
    auto definition = [&] {
        auto fields = sort >= Sort::App ? t.several("x", 2, true) : std::vector{t.fresh("x", true)};
        if (sort == Sort::Fun)
            fields = {t.fresh("f")};
        return t.lambdas(fields, node(sort, fields, arity));
    };
    return t.combinator(name, definition, fieldsOf(sort));
}

Expr GraphCombinators::node(Sort sort, Variables fields, size_t arity) {
    if (arity > 1 && !composition_.isPushEnter())
        return curried(fields[0], t.several("a", arity), 0);
    // The figures have nodes only for functions of one argument; the others are code whatever the choice.
    if (arity > 1)
        return t.close(Role::Normal, applyFunction(fields[0], arity));

    Exprs parts;
    for (const Variable* field : fields)
        parts.push_back(t.var(field));
    if (composition_.nodes == Nodes::Constructor)
        return t.push(t.tuple(parts, constructors[size_t(sort)]));
    if (composition_.nodes == Nodes::Tagged) {
        const Variable* code = t.fresh("tag");
        Expr pair = t.tuple({t.var(code), parts.size() == 1 ? parts[0] : t.tuple(parts)}, "");
        return t.seq({t.close(Role::Code, tag(sort)), t.lambda(code, t.push(pair))});
    }
    if (sort == Sort::Var && !composition_.needsVariableNodes())
        return t.push(parts[0]);
    const Variable* self = t.fresh("a");
    Expr code = behaviour(sort, fields, self);
    return code->uses(self) ? t.store(self, code) : t.close(sort == Sort::Fun ? Role::Normal : Role::Suspension, code);
}

// Once there are updates, a tag is given its node as well as the data.
Expr GraphCombinators::tag(Sort sort) {
    auto definition = [&] {
        const Variable *data = t.fresh("d"), *self = t.fresh("a");
        auto fields = t.several("x", fieldsOf(sort), sort != Sort::Fun);
        Expr code = behaviour(sort, fields, self);
        code = t.lambdas(fields, composition_.update == Update::None ? code : t.lambda(self, code));
        if (fields.size() == 1)
            return code;
        return t.lambda(data, t.seq({t.push(t.get(t.var(data), 1)), t.push(t.get(t.var(data), 0)), code}));
    };
    return t.combinator(named(tags[size_t(sort)]), definition);
}

Expr GraphCombinators::unwind() {
    auto definition = [&] {
        const Variable* n = t.fresh(composition_.nodes == Nodes::Code ? "x" : "n", true);
        switch (composition_.nodes) {
        case Nodes::Code: return t.lambda(n, t.var(n));
        case Nodes::Constructor: return t.lambda(n, t.seq({t.push(n), unwindConstructor(n)}));
        default: return t.lambda(n, t.seq({t.push(n), unwindTagged(n)}));
        }
    };
    return t.combinator(named("unwind_s"), definition, 1, composition_.nodes != Nodes::Code);
}

Expr GraphCombinators::unwind(const Variable* x) {
    return composition_.nodes == Nodes::Code ? t.var(x) : t.seq({t.push(x), unwind()});
}

// What is no node, such as a number, is left to the processor.
Expr GraphCombinators::unwindConstructor(const Variable* n) {
    Tests tests;
    Exprs branches;
    for (Sort sort : {Sort::Var, Sort::Fun, Sort::App, Sort::SharedApp}) {
        if (sort == Sort::SharedApp && composition_.control != Control::GNml && composition_.control != Control::GNa)
            continue;
        auto fields = t.several("e", fieldsOf(sort), sort != Sort::Fun);
        tests.each.push_back({Test::Kind::Node, constructors[size_t(sort)], uint32_t(fields.size())});
        branches.push_back(t.lambdas(fields, behaviour(sort, fields, n)));
    }
    tests.each.push_back({Test::Kind::Otherwise, "_"});
    branches.push_back(t.var(n));
    return t.choose(t.keep(std::move(tests)), branches);
}

Expr GraphCombinators::unwindTagged(const Variable* n) {
    const Variable *code = t.fresh("tag"), *data = t.fresh("data");
    Expr self = composition_.update == Update::None ? nullptr : t.push(n);
    return t.choose(t.keep(Tests{{{Test::Kind::Node, "", 2}, {Test::Kind::Otherwise, "_"}}}),
                    {t.lambdas({{code, data}}, t.seq({self, t.push(data), t.var(code)})), t.var(n)});
}

Expr GraphCombinators::counterpartOf(Expr combinator) {
    if (combinator->is("mkFun_s") || combinator->is("mkFuns"))
        return mkFun(combinator->is("mkFun_s") ? 1 : combinator->combinator->indices[0]);
    if (combinator->is("mkApp_s") || combinator->is("mkAppS_s"))
        return mkApp(combinator->is("mkAppS_s"));
    if (combinator->is("mkVar_s"))
        return mkVar();
    return combinator->is("unwind_s") ? unwind() : nullptr;
}

std::optional<GraphApplication> asApplication(Expr graph) {
    Expr rest = graph->is(Kind::Sequence) ? (*graph)[1] : nullptr;
    if (!rest || !rest->is(Kind::Sequence) || !((*rest)[1]->is("mkApp_s") || (*rest)[1]->is("mkAppS_s")))
        return std::nullopt;
    return GraphApplication{(*rest)[0], (*graph)[0], (*rest)[1]->is("mkAppS_s")};
}

Expr asAbstraction(Expr graph) {
    bool isFunction = graph->is(Kind::Sequence) && (*graph)[1]->is("mkFun_s") && (*graph)[0]->is(Kind::Push);
    return isFunction && (*(*graph)[0])[0]->is(Kind::Lambda) ? (*(*graph)[0])[0] : nullptr;
}

} // namespace lazuli::machines::taxonomy
