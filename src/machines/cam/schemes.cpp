// The compilation schemes: E and P of Table 8, and M, C, T and R of Table 9. A rule with a star, which marks what is
// r-closed, is from Table 14.
//
// Every binder is a variable of its own, so the formal environment ρ need not be searched. It is just a depth, and a
// table says at which level each variable was bound, and how.
#include "machines/cam/schemes.h"

#include "core/traverse.h"

#include <algorithm>
#include <span>
#include <utility>

namespace lazuli::machines::cam {
namespace {

using enum Opcode;

class Schemes {
public:
    Schemes(const core::Program& program, bool forLastCalls) : entries_(program), forLastCalls_(forLastCalls) {}

    // M[e] = C[e] ⟨⟩; Stop
    Code run(const Expr& whole) {
        current_ = &code_.subroutines.emplace_back(newLabel(), Origin{function_});
        compile(whole, 0);
        emit({Stop});
        return std::move(code_);
    }

private:
    // ⟨ρ, p⟩, or the simple environment ⟨ρ*, p⟩, or with a label ⟨ρ, p ↦ ℓ⟩.
    struct Entry {
        const Pattern* pattern = nullptr;
        Depth level = 0;
        bool simple = false;
        Label label = 0;
    };

    // What compiles the branches of a conditional, or the body of a definition: C or R.
    using Scheme = void (Schemes::*)(const Expr&, Depth);

    Label newLabel() { return ++code_.lastLabel; }
    void emit(Instruction instruction) { current_->body.push_back(std::move(instruction)); }

    void bind(const Entry& entry) {
        core::forEachVariable(*entry.pattern, [&](const core::Variable* variable) { entries_[variable] = entry; });
    }

    // [ ℓ : R[e] ρ ]
    void subroutine(Label label, const Expr& body, Depth depth, const core::Variable* parameter = nullptr) {
        Subroutine* outer =
            std::exchange(current_, &code_.subroutines.emplace_back(label, Origin{function_, body.span, parameter}));
        compileAndReturn(body, depth);
        current_ = outer;
    }

    // Says to whom the subroutines that come next belong, and gives the name to go back to.
    Symbol enter(const Equation& equation) {
        const core::Variable* variable = equation.pattern->variable;
        return std::exchange(function_, variable && !variable->generated ? variable->name : function_);
    }

    // C[x] ρ = E[x] ρ 0        C[x*] ρ = E*[x] ρ        C[s(0)] ρ = Quote s(0)
    // Not in the paper: C[force e] ρ = C[e] ρ; Unfreeze
    void compile(const Expr& expr, Depth depth) {
        switch (expr.kind) {
        case ExprKind::Variable: return access(expr.to<Variable>(), depth);
        case ExprKind::Constant: return emit({.opcode = Quote, .atom = expr.to<Constant>().value});
        case ExprKind::Primitive: return primitive(expr.to<Primitive>(), depth);
        case ExprKind::Construct: return construct(expr.to<Construct>(), depth);
        case ExprKind::Apply: return application(expr.to<Apply>(), depth);
        case ExprKind::Lambda: return abstraction(expr.to<Lambda>(), depth);
        case ExprKind::If: return conditional(expr.to<If>(), depth, &Schemes::compile);
        case ExprKind::Case: return selection(expr.to<Case>(), depth, &Schemes::compile);
        case ExprKind::Let: return let(expr.to<Let>(), depth, &Schemes::compile);
        case ExprKind::Letrec: return letrec(expr.to<Letrec>(), depth, &Schemes::compile);
        case ExprKind::Delay: return freeze(expr.to<Delay>(), depth);
        case ExprKind::Force: compile(*expr.to<Force>().operand, depth); return emit({Unfreeze});
        }
    }

    // R[e] ρ = C[e] ρ; Return
    // For last calls, Table 15 has R in place of C in the branches of `if` and `case`, which then need not meet again:
    // R[if e1 then e2 else e3] ρ = Push; C[e1] ρ; Gotofalse ℓ1; R[e2] ρ; ℓ1: R[e3] ρ
    // We do the same for the body of a `let` or a `letrec`.
    void compileAndReturn(const Expr& expr, Depth depth) {
        if (forLastCalls_) {
            switch (expr.kind) {
            case ExprKind::If: return conditional(expr.to<If>(), depth, &Schemes::compileAndReturn);
            case ExprKind::Case: return selection(expr.to<Case>(), depth, &Schemes::compileAndReturn);
            case ExprKind::Let: return let(expr.to<Let>(), depth, &Schemes::compileAndReturn);
            case ExprKind::Letrec: return letrec(expr.to<Letrec>(), depth, &Schemes::compileAndReturn);
            default: break;
            }
        }
        compile(expr, depth);
        emit({Return});
    }

    // E[x] ⟨ρ, p⟩ n     = Acc n; P[x] p                E[x] ⟨ρ*, p⟩ n   = Rest n; P[x] p
    // E[x] ⟨ρ, p ↦ ℓ⟩ n = Rest n; Call ℓ; P[x] p       E*[x] ⟨ρ, p ↦ ℓ⟩ = Call ℓ; P[x] p
    void access(const Variable& use, Depth depth) {
        Entry entry = entries_[use.variable];
        if (!use.closed)
            emit({.opcode = entry.label || entry.simple ? Rest : Acc, .number = depth - entry.level});
        if (entry.label)
            emit({Call, entry.label});
        accessWithin(*entry.pattern, use.variable);
    }

    // P[x] x = Skip        P[x] (p1, p2) = (Fst; P[x] p1) ? (Snd; P[x] p2)
    bool accessWithin(const Pattern& pattern, const core::Variable* variable) {
        if (pattern.variable == variable) {
            emit({Skip});
            return true;
        }
        for (uint32_t i = 0; i < pattern.fields.size(); ++i) {
            emit({.opcode = pattern.fields.size() > 2 ? Field : i == 0 ? Fst : Snd, .number = i, .span = pattern.span});
            if (accessWithin(*pattern.fields[i], variable))
                return true;
            current_->body.pop_back();
        }
        return false;
    }

    // T[e1, e2] ρ  = Push; C[e1] ρ; Swap; C[e2] ρ
    // T[e1, e2*] ρ = C[e1] ρ; Move; C[e2] ρ*
    // T[e1*, e2] ρ = C[e2] ρ; Move; C[e1] ρ*; Swap
    // Not in the paper: of any other number, the last is left in the register and the others on the stack.
    void operands(std::span<Expr* const> exprs, Depth depth) {
        if (exprs.size() == 2 && exprs[0]->closed && !exprs[1]->closed) {
            operands({{exprs[1], exprs[0]}}, depth);
            return emit({Swap});
        }
        size_t firstClosed = exprs.size();
        while (firstClosed > 0 && exprs[firstClosed - 1]->closed)
            --firstClosed;
        for (size_t i = 0; i < exprs.size(); ++i) {
            bool savesEnvironment = i + 1 < firstClosed;
            if (savesEnvironment)
                emit({Push});
            compile(*exprs[i], depth);
            if (i + 1 < exprs.size())
                emit({savesEnvironment ? Swap : Move});
        }
    }

    // C[s e] ρ = C[e] ρ; Prim s        C[s e1 e2] ρ = T[e1, e2] ρ; Prim s
    void primitive(const Primitive& expr, Depth depth) {
        operands(expr.operands, depth);
        size_t arity = expr.operands.size();
        emit({.opcode = arity == 1 ? Prim1 : arity == 2 ? Prim2 : PrimN, .function = expr.function, .span = expr.span});
    }

    // C[()] ρ = Clear        C[(e1, e2)] ρ = T[e1, e2] ρ; Cons        C[c e] ρ = C[e] ρ; Pack c
    void construct(const Construct& expr, Depth depth) {
        operands(expr.fields, depth);
        if (expr.fields.empty())
            emit({Clear});
        else if (expr.constructor == &core::tupleConstructor(2))
            emit({Cons});
        else
            emit({.opcode = Pack, .atom = expr.constructor});
    }

    // C[e1 e2] ρ  = T[e2, e1] ρ; App
    // C[e1* e2] ρ = C[e2] ρ; Move; C[e1] ρ*; App
    // C[e1 e2*] ρ = Move; C[e2] ρ*; Swap; C[e1] ρ; App
    void application(const Apply& expr, Depth depth) {
        if (!expr.function->closed)
            emit({expr.argument->closed ? Move : Push});
        compile(*expr.argument, depth);
        emit({expr.function->closed ? Move : Swap});
        compile(*expr.function, depth);
        emit({.opcode = App, .span = expr.span});
    }

    // C[λp → e] ρ    = Cur ℓ   [ ℓ : R[e] ⟨ρ, p⟩ ]
    // C[(λp → e)*] ρ = Comb ℓ  [ ℓ : R[e] ⟨ρ*, p⟩ ]
    void abstraction(const Lambda& expr, Depth depth) {
        Label label = newLabel();
        emit({expr.closed ? Comb : Cur, label});
        bind({expr.pattern, depth + 1, expr.closed});
        subroutine(label, *expr.body, depth + 1, expr.pattern->variable);
    }

    // Not in the paper: C[delay e] ρ = Freeze ℓ  [ ℓ : R[e] ρ ]
    void freeze(const Delay& expr, Depth depth) {
        Label label = newLabel();
        emit({Freeze, label});
        subroutine(label, *expr.body, depth);
    }

    // Where the branches meet again, unless each of them returns.
    Label meetingPlace(Scheme scheme) { return scheme == &Schemes::compile ? newLabel() : 0; }
    void goTo(Label meeting) {
        if (meeting)
            emit({Goto, meeting});
    }
    void meetAt(Label meeting) {
        if (meeting) {
            emit({Mark, meeting});
            emit({Skip});
        }
    }

    // C[if e1 then e2 else e3] ρ   = Push; C[e1] ρ; Gotofalse ℓ1; C[e2] ρ; Goto ℓ2; ℓ1: C[e3] ρ; ℓ2: Skip
    // C[if e1 then e2* else e3*] ρ = C[e1] ρ; Gotoifalse ℓ1; C[e2] ρ*; Goto ℓ2; ℓ1: C[e3] ρ*; ℓ2: Skip
    void conditional(const If& expr, Depth depth, Scheme scheme) {
        bool closed = expr.then->closed && expr.otherwise->closed;
        Label otherwise = newLabel(), meeting = meetingPlace(scheme);
        if (!closed)
            emit({Push});
        compile(*expr.condition, depth);
        emit({.opcode = closed ? Gotoifalse : Gotofalse, .label = otherwise, .span = expr.span});
        (this->*scheme)(*expr.then, depth);
        goTo(meeting);
        emit({Mark, otherwise});
        (this->*scheme)(*expr.otherwise, depth);
        meetAt(meeting);
    }

    // C[case e of c p → e' | …] ρ    = Push; C[e] ρ; Switch [c:ℓ', …]; ℓ': C[e'] ⟨ρ, p⟩; Goto ℓ; … ℓ: Skip
    // C[case e of (c p → e')* | …] ρ = C[e] ρ; Switchi [c:ℓ', …]; ℓ': C[e'] ⟨ρ*, p⟩; Goto ℓ; … ℓ: Skip
    void selection(const Case& expr, Depth depth, Scheme scheme) {
        bool closed = expr.closedAlternatives;
        Label meeting = meetingPlace(scheme);
        std::vector<Branch> branches;
        branches.reserve(expr.alternatives.size());
        for (const Alternative& alternative : expr.alternatives)
            branches.push_back({alternative.key, newLabel()});
        if (!closed)
            emit({Push});
        compile(*expr.subject, depth);
        emit({.opcode = closed ? Switchi : Switch, .branches = branches, .span = expr.span});
        for (size_t i = 0; i < branches.size(); ++i) {
            if (i > 0)
                goTo(meeting);
            emit({Mark, branches[i].label});
            bind({expr.alternatives[i].pattern, depth + 1, closed});
            (this->*scheme)(*expr.alternatives[i].body, depth + 1);
        }
        meetAt(meeting);
    }

    // C[let p = e1 in e] ρ  = C[e1] ρ; C[e] ⟨ρ*, p⟩    if λp → e is r-closed
    // C[let p = e1* in e] ρ = Move; C[e1] ρ*; Cons; C[e] ⟨ρ, p⟩
    // C[let p = e1 in e] ρ  = Push; C[e1] ρ; Cons; C[e] ⟨ρ, p⟩
    void let(const Let& expr, Depth depth, Scheme scheme) {
        const auto& [pattern, value] = expr.equation;
        if (!expr.closedAbstraction)
            emit({value->closed ? Move : Push});
        Symbol outer = value->is<Lambda>() ? enter(expr.equation) : function_;
        compile(*value, depth);
        function_ = outer;
        if (!expr.closedAbstraction)
            emit({Cons});
        bind({pattern, depth + 1, expr.closedAbstraction});
        (this->*scheme)(*expr.body, depth + 1);
    }

    // C[letrec p1 = e1; …; pn = en in e] ρ = C[e] ρ'  [ ℓi : R[ei] ρ' ]    where ρ' = ⟨…⟨ρ, p1 ↦ ℓ1⟩…, pn ↦ ℓn⟩
    // That is Table 10. Our frozen equations come first, and Wind makes an entry for each.
    void letrec(const Letrec& expr, Depth depth, Scheme scheme) {
        std::vector<std::pair<const Equation*, Label>> subroutines;
        std::vector<Branch> frozen;
        for (const Equation& equation : expr.frozen) {
            frozen.push_back({{}, subroutines.emplace_back(&equation, newLabel()).second});
            bind({equation.pattern, ++depth});
        }
        for (const Equation& equation : expr.equations)
            bind({equation.pattern, depth, false, subroutines.emplace_back(&equation, newLabel()).second});
        if (!frozen.empty()) {
            emit({expr.closed ? Clear : Skip});
            emit({.opcode = Wind, .branches = std::move(frozen)});
        }
        for (auto [equation, label] : subroutines) {
            Symbol outer = enter(*equation);
            subroutine(label, *equation->value, depth);
            function_ = outer;
        }
        (this->*scheme)(*expr.body, depth);
    }

    core::PerVariable<Entry> entries_;
    bool forLastCalls_;
    Code code_;
    Subroutine* current_ = nullptr;
    Symbol function_{"main"};
};

} // namespace

Code compileBySchemes(const Expr& whole, const core::Program& program, bool forLastCalls) {
    return Schemes(program, forLastCalls).run(whole);
}

} // namespace lazuli::machines::cam
