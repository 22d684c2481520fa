// In every scheme, `d` is the depth of the stack above the root of the redex, and ρ gives the depth of each variable.
//
// The rules are those of Figure 12 unless they say otherwise. Figure 9 has only F, C and R's rule for an application,
// which it uses for everything. X stands for any of R, E and B.
#include "machines/g/schemes.h"

#include "core/forms.h"
#include "core/traverse.h"
#include "machines/g/assembler.h"
#include "machines/g/lifting.h"
#include "machines/g/listing.h"
#include "machines/g/liveness.h"
#include "machines/g/nodes.h"
#include "machines/neutral.h"

#include <fmt/core.h>

#include <ranges>

namespace lazuli::machines::g {
namespace {

using core::Expr;
using core::Op;
using core::Variable;
using runtime::Value;
using Depth = uint32_t;
using enum Opcode;

// Whether the B scheme computes it: it takes values, and gives a number, a character or a Boolean.
bool isBasic(Op op) {
    char result = core::info(op).result;
    return (result != 'v' && result != '!') || (op >= Op::IntegerAdd && op <= Op::IntegerDecrement);
}

class Compiler {
public:
    Compiler(core::Program& program, const Settings& settings, Constants& constants, Code& code)
        : program_(program), level_(settings.level), typed_(settings.typed), constants_(constants), code_(code),
          globals_(program), rho_(program) {}

    void run() {
        Global& start = declare(Symbol("main"), program_.main->span, {}, program_.main);
        for (const core::Group& group : program_.definitions)
            for (const core::Binding& binding : group.bindings)
                define(*binding.variable, *binding.value);

        // Predefined functions join the queue as they are met.
        for (; !pending_.empty(); pending_.pop_front()) {
            auto [global, body, predefined] = pending_.front();
            assembler_.emplace(*global, level_ == 2);
            onlyBuilds_ = level_ == 0 && !predefined;
            if (global == &start) { // Figure 11: c0 = C[e0] [] 0; EVAL
                E(*body, 0);
                emit({End});
            } else {
                F(*global, *body);
            }
            assembler_->finish();
            findLiveness(*global, constants_);
        }
    }

private:
    using Scheme = void (Compiler::*)(const Expr&, Depth);

    // F[f x1 … xm = e] = R[e] [x1 = m, …, xm = 1] m
    void F(const Global& global, const Expr& body) {
        bind(global.parameters, 0);
        R(body, global.arity);
    }

    // R reduces the redex to e: it updates the root, and goes on unwinding.
    //
    // R[e1 e2] ρ d     = C[e1 e2] ρ d; UPDATE (d + 1); POP d; UNWIND
    // R[e] ρ d         = E[e] ρ d; UPDATE (d + 1); POP d; UNWIND
    // R[f e1 … em] ρ d = C[em] ρ d; …; C[e1] ρ (d + m - 1); SLIDE m d; JFUN f        section 3.9, if f takes m
    void R(const Expr& e, Depth d) {
        if (hasControl(e))
            return control(&Compiler::R, e, d);
        if (const Global* f = callee(e)) {
            pushGraphs(e.to<core::Apply>().arguments, d);
            emit({Slide, f->arity, d});
            return emit({.opcode = TailCall, .m = f->arity, .global = f});
        }
        // Only Figure 12 evaluates a variable first. UPDATE leaves an indirection, so no work is copied if we do not.
        if (onlyBuilds_ || e.is<core::Apply>() || (level_ == 2 && e.is<core::Name>()))
            C(e, d);
        else if (e.is<core::Primitive>() && !isComputedByB(e))
            perform(e.to<core::Primitive>(), d);
        else
            E(e, d);
        emit({Update, d + 1});
        emit({Pop, d});
        emit({Unwind});
    }

    // E leaves a pointer to the value of e on the stack.
    //
    // E[x] ρ d         = C[x] ρ d; EVAL              E[f] ρ d          = C[f] ρ d
    // E[e1 e2] ρ d     = C[e1 e2] ρ d; EVAL          E[ck e1 … em] ρ d = C[ck e1 … em] ρ d
    // E[add e1 e2] ρ d = B[add e1 e2] ρ d; BCONSTR
    // E[f e1 … em] ρ d = ALLOC 1; C[em] ρ (d + 1); …; C[e1] ρ (d + m); CALL f        section 3.9, if f takes m
    void E(const Expr& e, Depth d) {
        if (hasControl(e))
            return control(&Compiler::E, e, d);
        if (isComputedByB(e)) {
            B(e, d);
            return emit({Box});
        }
        if (const Global* f = callee(e)) {
            emit({Allocate, 1});
            pushGraphs(e.to<core::Apply>().arguments, d + 1);
            return emit({.opcode = Call, .m = f->arity, .global = f});
        }
        if (e.is<core::Primitive>() && !onlyBuilds_)
            perform(e.to<core::Primitive>(), d);
        else
            C(e, d);
        if (!isValue(e))
            emit({Eval});
    }

    // B leaves the value of e on the value stack.
    //
    // B[ck] ρ d = PUSHBASIC k                        B[add e1 e2] ρ d = B[e1] ρ d; B[e2] ρ d; ADD
    // B[x] ρ d  = E[x] ρ d; GET                      B[e1 e2] ρ d     = E[e1 e2] ρ d; GET
    void B(const Expr& e, Depth d) {
        if (hasControl(e))
            return control(&Compiler::B, e, d);
        if (std::optional<Value> constant = constantIn(e))
            return emit({.opcode = PushBasic, .constant = *constant, .source = &e});
        if (isComputedByB(e)) {
            const auto& primitive = e.to<core::Primitive>();
            for (const Expr* operand : primitive.operands)
                B(*operand, d);
            return emit(instructionFor(Basic, primitive));
        }
        E(e, d);
        emit({Get});
    }

    // C leaves a pointer to the graph of e on the stack. A primitive or a conditional is an application of a
    // predefined function.
    //
    // C[f] ρ d = PUSHGLOB f                          C[x] ρ d = PUSH (d - ρ(x))
    // C[ck e1 … em] ρ d = C[em] ρ d; …; C[e1] ρ (d + m - 1); CONSTR k m
    void C(const Expr& e, Depth d) {
        if (std::optional<Value> constant = constantIn(e))
            return emit({.opcode = Constant, .constant = *constant, .source = &e});
        if (const Variable* x = variableOf(e))
            return emit(globals_[x] ? Instruction{.opcode = PushGlobal, .global = globals_[x]}
                                    : Instruction{Push, d - rho_[x]});
        if (const auto* construct = e.as<core::Construct>()) {
            pushGraphs(construct->fields, d);
            return emit({.opcode = Construct,
                         .m = uint32_t(construct->fields.size()),
                         .shape = &constants_.shapeOf(*construct->constructor)});
        }
        if (const auto* let = e.as<core::Let>())
            return bindGraphs(&Compiler::C, *let, d);
        if (const auto* apply = e.as<core::Apply>())
            return buildApplication(*apply, d);

        std::vector<Expr*> operands;
        forEachChild(const_cast<Expr&>(e), [&](Expr* operand) { operands.push_back(operand); });
        pushGraphs(operands, d);
        emit({.opcode = PushGlobal, .global = &predefine(e, operands.size())});
        emitApplies(operands.size());
    }

    // The last comes first, so that the first ends on top.
    void pushGraphs(const std::vector<Expr*>& exprs, Depth d) {
        for (const Expr* e : std::views::reverse(exprs))
            C(*e, d++);
    }

    // C[e1 e2] ρ d     = C[e2] ρ d; C[e1] ρ (d + 1); MKAP
    // C[f e1 … em] ρ d = C[em] ρ d; …; C[e1] ρ (d + m - 1); MKVAP f                  section 3.9, if f takes m
    void buildApplication(const core::Apply& apply, Depth d) {
        size_t count = apply.arguments.size();
        pushGraphs(apply.arguments, d);
        if (const Global* f = knownFunction(apply); f && f->arity <= count) {
            emit({.opcode = MakeVector, .m = f->arity, .global = f});
            count -= f->arity;
        } else {
            C(*apply.function, d + count);
        }
        emitApplies(count);
    }

    void emitApplies(size_t count) {
        for (size_t i = 0; i < count; ++i)
            emit({MakeApply});
    }

    // A primitive on the pointer stack, as in the `add` of section 3.7: E[e1] ρ d; E[e2] ρ (d + 1); ADD
    // Not in the paper: an operand that need not be evaluated is built by C, and the result may be a graph.
    void perform(const core::Primitive& primitive, Depth d) {
        for (size_t i = 0; i < primitive.operands.size(); ++i) {
            if (core::info(primitive.op).operands[i] == 'l')
                C(*primitive.operands[i], d + i);
            else
                E(*primitive.operands[i], d + i);
        }
        emit(instructionFor(Primitive, primitive));
    }

    // The forms that pass their scheme on to their parts.
    bool hasControl(const Expr& e) const {
        if (e.is<core::Case>())
            return !onlyBuilds_ || !isPredefined(e);
        return e.is<core::Let>() || e.is<core::Join>() || e.is<core::Jump>();
    }

    // Join points, where a clause that does not match falls through, are not in the paper:
    // X[join l = e' in e] ρ d = X[e] ρ d; JUMP end; LABEL l; X[e'] ρ d; LABEL end
    // X[jump l] ρ d'          = POP (d' - d); JUMP l
    void control(Scheme scheme, const Expr& e, Depth d) {
        if (const auto* let = e.as<core::Let>())
            return bindGraphs(scheme, *let, d);
        if (const auto* match = e.as<core::Case>())
            return isConditional(*match) ? branch(scheme, *match, d) : choose(scheme, *match, d);
        if (const auto* jump = e.as<core::Jump>()) {
            auto [label, depth] = joins_.at(jump->label);
            emit({Pop, d - depth});
            return emit({Jump, label});
        }
        const auto& join = e.to<core::Join>();
        Label target = assembler_->newLabel(), end = assembler_->newLabel();
        joins_[join.label] = {target, d};
        (this->*scheme)(*join.body, d);
        emit({Jump, end});
        assembler_->place(target);
        (this->*scheme)(*join.target, d);
        assembler_->place(end);
    }

    // The scope of `count` pointers that lie above depth d. Each rule that binds them ends by dropping them like this.
    void scope(Scheme scheme, const Expr& e, Depth d, uint32_t count) {
        (this->*scheme)(e, d + count);
        emit(scheme == &Compiler::B ? Instruction{Pop, count} : Instruction{Slide, 1, count});
    }

    // Section 3.9 gives the first for R, and asks for a cyclic graph for the second. They serve C too.
    // X[let x = e in e'] ρ d     = C[e] ρ d; X[e'] ρ' (d + 1)                       where ρ' = ρ[x = d + 1]
    // X[let rec x = e in e'] ρ d = ALLOC 1; C[e] ρ' (d + 1); UPDATE 1; X[e'] ρ' (d + 1)
    void bindGraphs(Scheme scheme, const core::Let& let, Depth d) {
        const auto& [recursive, bindings] = let.group;
        uint32_t count = bindings.size();
        for (uint32_t i = 0; i < count; ++i)
            rho_[bindings[i].variable] = d + i + 1;
        if (recursive)
            emit({Allocate, count});
        for (uint32_t i = 0; i < count; ++i) {
            C(*bindings[i].value, d + (recursive ? count : i));
            if (recursive)
                emit({Update, count - i});
        }
        scope(scheme, *let.body, d, count);
    }

    // X[if e1 e2 e3] ρ d = B[e1] ρ d; JFALSE l1; X[e2] ρ d; JUMP l2; LABEL l1; X[e3] ρ d; LABEL l2
    // After R the JUMP cannot be reached, and is left out. The `if` of section 3.7 has E for B.
    void branch(Scheme scheme, const core::Case& match, Depth d) {
        Label otherwise = assembler_->newLabel(), end = assembler_->newLabel();
        (this->*(level_ == 0 ? &Compiler::E : &Compiler::B))(*match.subject, d);
        emit({.opcode = level_ == 0 ? JumpUnless : JumpIfZero, .m = otherwise, .source = &match});
        (this->*scheme)(*match.alternatives.front().body, d);
        emit({Jump, end});
        assembler_->place(otherwise);
        (this->*scheme)(*match.alternatives.back().body, d);
        assembler_->place(end);
    }

    // Section 3.2 gives this in words:
    // X[case e of … ck x1 … xm : e' …] ρ d =
    //     E[e] ρ d; CASE … k:l …; … LABEL l; SPLIT m; X[e'] ρ[x1 = d + m, …, xm = d + 1] (d + m); JUMP end; …
    void choose(Scheme scheme, const core::Case& match, Depth d) {
        E(*match.subject, d);
        rho_[match.value] = d + 1;
        if (match.alternatives.empty())
            return scope(scheme, *match.otherwise, d, 1);

        Choice& choice = code_.choices.emplace_back();
        for (const core::Alternative& alternative : match.alternatives)
            choice.arms.push_back({keyOf(alternative), assembler_->newLabel(), &alternative});
        if (match.otherwise)
            choice.otherwise = {0, assembler_->newLabel(), nullptr};
        emit({.opcode = Case, .choice = &choice, .source = &match});

        Label end = assembler_->newLabel();
        forEachArm(choice, [&](const Choice::Arm& arm) {
            emit({Jump, end});
            assembler_->place(arm.label);
            uint32_t parts = arm.source ? arm.source->fields.size() : 0;
            if (parts > 0) {
                emit({Split, parts});
                bind(arm.source->fields, d);
            }
            scope(scheme, arm.source ? *arm.source->body : *match.otherwise, d, std::max(parts, 1U));
        });
        assembler_->place(end);
        std::ranges::sort(choice.arms, {}, &Choice::Arm::key);
    }

    runtime::Word keyOf(const core::Alternative& alternative) {
        if (!alternative.constructor)
            return constants_.valueOf(alternative.constant).bits;
        const Shape& shape = constants_.shapeOf(*alternative.constructor);
        return alternative.fields.empty() ? shape.constant.bits : shape.header;
    }

    // They lie above depth d, the first on top.
    void bind(const std::vector<Variable*>& variables, Depth d) {
        for (const Variable* variable : std::views::reverse(variables))
            rho_[variable] = ++d;
    }

    bool isComputedByB(const Expr& e) const {
        return level_ > 0 && e.is<core::Primitive>() && isBasic(e.to<core::Primitive>().op);
    }

    // Whether E needs no EVAL after it.
    bool isValue(const Expr& e) const {
        if (const Variable* x = variableOf(e))
            return globals_[x] ? globals_[x]->arity > 0 : level_ == 2 && x->evaluated;
        if (const auto* primitive = e.as<core::Primitive>())
            return !onlyBuilds_ && isBasic(primitive->op);
        return e.is<core::Literal>() || e.is<core::Construct>();
    }

    std::optional<Value> constantIn(const Expr& e) {
        if (const auto* literal = e.as<core::Literal>())
            return constants_.valueOf(literal->value);
        if (const auto* construct = e.as<core::Construct>(); construct && construct->fields.empty())
            return constants_.shapeOf(*construct->constructor).constant;
        if (const Variable* x = variableOf(e); x && x->global && !globals_[x]) {
            auto [entry, isNew] = freeVariables_.try_emplace(x);
            return isNew ? entry->second = freeVariable(constants_, *x) : entry->second;
        }
        return std::nullopt;
    }

    // Only -O2 makes use of knowing the function that is applied.
    const Global* knownFunction(const core::Apply& apply) const {
        const Variable* f = level_ == 2 ? variableOf(*apply.function) : nullptr;
        return f && globals_[f] && globals_[f]->arity > 0 ? globals_[f] : nullptr;
    }

    // The function that e applies to just as many arguments as it takes.
    const Global* callee(const Expr& e) const {
        const auto* apply = e.as<core::Apply>();
        const Global* f = apply ? knownFunction(*apply) : nullptr;
        return f && f->arity == apply->arguments.size() ? f : nullptr;
    }

    Instruction instructionFor(Opcode opcode, const core::Primitive& primitive) {
        return {.opcode = opcode,
                .m = uint32_t(primitive.operands.size()),
                .operation =
                    &code_.operations.emplace_back(Operation{primitive.op, primitive.reversed, typed_, nullptr}),
                .source = &primitive};
    }

    void emit(const Instruction& instruction) { assembler_->emit(instruction); }

    Global& declare(Symbol name, Span span, std::vector<Variable*> parameters, const Expr* body,
                    bool predefined = false) {
        Global& global = code_.globals.emplace_back();
        global.name = name;
        global.label = predefined ? predefinedLabel(name) : newLabel(name);
        global.arity = parameters.size();
        global.parameters = std::move(parameters);
        global.span = span;
        makeNode(global, constants_);
        pending_.push_back({&global, body, predefined});
        return global;
    }

    void define(const Variable& variable, const Expr& value) {
        const auto* lambda = value.as<core::Lambda>();
        const Expr& body = lambda ? *lambda->body : value;
        Global& global =
            declare(variable.name, variable.span, lambda ? lambda->parameters : std::vector<Variable*>{}, &body);
        globals_[&variable] = &global;
        if (std::optional<size_t> field = selectedField(body); field && typed_ && level_ == 2)
            markSelector(global, *variableOf(*body.to<core::Case>().subject), *field);
    }

    // The collector reduces a vector node that only selects, so that it does not hold the other parts.
    void markSelector(Global& global, const Variable& whole, size_t field) {
        if (global.arity == 0 && globals_[&whole])
            global.whole = globals_[&whole]->node;
        else if (global.arity != 1 || global.parameters.front() != &whole)
            return;
        global.vector.kind = runtime::Info::Selector;
        global.vector.values = 1;
        global.vector.number = field;
    }

    // The predefined functions of section 3.7: add x y = x + y, or if x y z = if x then y else z. Each use has a copy,
    // which knows where to report a failure.
    const Global& predefine(const Expr& use, size_t arity) {
        const auto* primitive = use.as<core::Primitive>();
        Expr* body =
            primitive ? static_cast<Expr*>(program_.duplicate(*primitive)) : program_.duplicate(use.to<core::Case>());
        std::vector<Variable*> parameters;
        parameters.reserve(arity);
        forEachChild(
            *body, [&](Expr*& operand) { operand = program_.name(parameters.emplace_back(program_.temporary("x"))); });
        Symbol name(primitive ? nameOf({primitive->op, primitive->reversed}) : "if");
        return declare(name, use.span, std::move(parameters), body, true);
    }

    Symbol newLabel(Symbol name) {
        size_t count = ++namesakes_[name.str()];
        return count == 1 ? name : Symbol(fmt::format("{}#{}", name.text(), count));
    }

    Symbol predefinedLabel(Symbol name) {
        auto [entry, isNew] = predefinedLabels_.try_emplace(name.str());
        return isNew ? entry->second = newLabel(name) : entry->second;
    }

    struct Pending {
        Global* global;
        const Expr* body;
        bool predefined;
    };

    core::Program& program_;
    int level_;
    bool typed_;
    Constants& constants_;
    Code& code_;
    core::PerVariable<const Global*> globals_;
    std::unordered_map<const Variable*, Value> freeVariables_;
    std::unordered_map<std::string, size_t> namesakes_;
    std::unordered_map<std::string, Symbol> predefinedLabels_;
    std::deque<Pending> pending_;

    // Of the global in hand.
    std::optional<Assembler> assembler_;
    bool onlyBuilds_ = false; // Figure 9: primitives and conditionals are applications like any other
    core::PerVariable<Depth> rho_;
    std::unordered_map<const Variable*, std::pair<Label, Depth>> joins_;
};

} // namespace

void compile(core::Program& program, const Settings& settings, Constants& constants, Code& code) {
    Compiler(program, settings, constants, code).run();
}

} // namespace lazuli::machines::g
