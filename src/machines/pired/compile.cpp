// The schemes C, F and S of Figure 4, with its numbers for the rules. `m` is the size of the frame on A. The paper
// passes along the rest of the program, `es`, and the size n of the frame on T; the rules here leave both out.
#include "machines/pired/compile.h"

#include "core/passes/passes.h"

#include <algorithm>
#include <map>
#include <ranges>

namespace lazuli::machines::pired {
namespace {

using Kind = Closed::Kind;
using enum Opcode;

class Compiler {
public:
    Compiler(ClosedProgram& program, bool optimising, Code& code)
        : program_(program), optimising_(optimising), code_(code) {}

    void run() {
        for (Descriptor& descriptor : program_.descriptors)
            if (descriptor.body)
                descriptor.entry = &code_.blocks.emplace_back(descriptor.label, &descriptor);
        for (Descriptor& descriptor : program_.descriptors)
            if (descriptor.body)
                function(descriptor);
        code_.listed = code_.layout.size();
        owner_ = nullptr;
        for (int32_t n = 0; n <= mostArguments_; ++n)
            code_.applying.push_back(stub({{.opcode = Apply, .number = n}, {ReturnC}}));
        code_.returning = stub({{ReturnF}});
        code_.exiting = stub({{Exit}});
        code_.layout.insert(code_.layout.end(), stubs_.begin(), stubs_.end());
        layOut();
    }

private:
    // How a piece of code ends: it frees A down to `keptA` entries, and `freedT` entries of T, and returns.
    struct Ending {
        Opcode opcode;
        uint32_t keptA = 0;
        uint32_t freedT = 0;
    };
    // Where a clause goes if a test fails, with the size that the frame then has.
    using Failures = std::vector<std::pair<Block*, uint32_t>>;
    // Code that is called by BRA_C, and placed after the function that it is part of.
    struct Postponed {
        Block* label;
        const Closed* term;
        uint32_t m;
    };

    // The code at the label of a function or a tilde abstraction. The main expression ends with EXIT.
    //
    // (7, 9)    F[Λu1 … ur.e]              ⇒ C[e] r; FREE_A r; RTF
    // (10, 16)  F[~Λv1 … vs.LETREC … IN e] ⇒ C[e] 0; FREE_T s; RTT
    // (15)      F[~Λv1 … vs.Λu1 … ur.e]    ⇒ C[e] r; FREE_A r; FREE_T s; RTF
    void function(Descriptor& descriptor) {
        owner_ = &descriptor;
        Ending ending{ReturnF, 0, descriptor.freesFrame ? descriptor.lifted : 0};
        if (descriptor.kind == Descriptor::Kind::Context)
            ending = {descriptor.lifted ? ReturnT : Exit, 0, descriptor.lifted};
        else if (descriptor.lifted && !descriptor.freesFrame)
            descriptor.exit = wayOut(0, {ReturnC, 0, descriptor.lifted});
        place(const_cast<Block*>(descriptor.entry));
        last(*descriptor.body, descriptor.arity, ending);
        for (; !postponed_.empty(); postponed_.pop_front()) {
            auto [label, term, m] = postponed_.front();
            place(label);
            if (term->kind == Kind::If)
                branches(*term, m, {ReturnC, m});
            else
                last(*term, m, {ReturnC, m});
        }
    }

    // C: the value is left on W. A Λ is the constant p_f (7), and a LETREC is just its body (8).
    void value(const Closed& term, uint32_t m) {
        switch (term.kind) {
        // (1) C[c] ⇒ PUSH_W c
        case Kind::Constant: emit(PushW, 0, term.descriptor).constant = term.constant; return;
        // (2) C[#i] ⇒ PUSH_AW i
        case Kind::AIndex: emit(PushAW, term.index); return;
        // (3) C[~i] ⇒ PUSH_TW i
        case Kind::TIndex: emit(PushTW, term.index); return;
        // (4) C[IF e0 THEN e1 ELSE e2] ⇒ C[e0]; BRA_C p_c, with the `branches` at p_c
        case Kind::If: value(*term.parts[0], m); break;
        // (5, 6) C[(e0 e1 … er)] ⇒ C[er]; …; C[e1]; C[e0]; AP r
        case Kind::Apply:
            for (const Closed* part : std::views::reverse(term.parts))
                value(*part, m);
            mostArguments_ = std::max(mostArguments_, int32_t(term.parts.size() - 1));
            emit(Apply, term.parts.size() - 1,
                 term.parts[0]->kind == Kind::Constant ? term.parts[0]->descriptor : nullptr);
            return;
        // (11, 15 to 17) C[(~ f e1 … es)] ⇒ S[es]; …; S[e1]; BRA_T p_f
        case Kind::TildeApply:
            for (const Closed* part : std::views::reverse(term.parts))
                tildeArgument(*part, m);
            emit(BranchT, 0, term.descriptor, term.descriptor->entry);
            return;
        // The rest are not in the paper. Those that bind are called by BRA_C, as a conditional is.
        case Kind::Definition: emit(PushDW, term.index); return;
        case Kind::Select:
        case Kind::Delay:
            value(*term.parts[0], m);
            emit(term.kind == Kind::Select ? Select : Delay, term.index, term.descriptor);
            return;
        default: break;
        }
        postponed_.push_back({newLabel("c"), &term, m});
        emit(BranchC, 0, nullptr, postponed_.back().label);
    }

    // S: the value is left on R.
    void tildeArgument(const Closed& term, uint32_t m) {
        switch (term.kind) {
        // (12) S[c] ⇒ PUSH_R c
        case Kind::Constant: emit(PushR, 0, term.descriptor).constant = term.constant; return;
        // (13) S[#i] ⇒ PUSH_AR i
        case Kind::AIndex: emit(PushAR, term.index); return;
        // (14) S[~i] ⇒ PUSH_TR i
        case Kind::TIndex: emit(PushTR, term.index); return;
        // (18) S[e] ⇒ C[e]; MOVE_WR
        default: value(term, m); emit(MoveWR);
        }
    }

    // L, which is C and then the ending. The paper has no such scheme, and of its cases only the conditional, which
    // section 6 flattens.
    //
    // L[IF e0 THEN e1 ELSE e2] m ⇒ C[e0] m; JFALSE p_q; L[e1] m; p_q → L[e2] m
    // L[LET e0 IN e] m           ⇒ C[e0] m; MOVE_WA; L[e] (m + 1)
    // L[FORCE e0 IN e] m         ⇒ C[e0] m; FORCE; L[e] m
    // L[FILL #i e0 IN e] m       ⇒ C[e0] m; FILL i; L[e] m
    void last(const Closed& term, uint32_t m, Ending ending) {
        auto before = [&](Opcode opcode) {
            value(*term.parts[0], m);
            emit(opcode, term.index, waiting(term, m, ending));
        };
        switch (term.kind) {
        case Kind::Let: before(MoveWA); return last(*term.parts[1], m + 1, ending);
        case Kind::Force: before(Force); return last(*term.parts[1], m, ending);
        case Kind::Fill: before(Fill); return last(*term.parts[1], m, ending);
        case Kind::Count: emit(Count, 0, waiting(term, m, ending)); return last(*term.parts[0], m, ending);
        case Kind::NoMatch: emit(NoMatch, 0, waiting(term, m, ending)); return;
        case Kind::Alternatives:
            for (const Closed* alternative : term.parts)
                clause(*alternative, m, ending);
            return;
        default: break;
        }
        if (term.kind == Kind::If && optimising_) {
            value(*term.parts[0], m);
            return branches(term, m, ending);
        }
        value(term, m);
        std::ranges::copy(leave(m, ending), std::back_inserter(current_->code));
    }

    // (4) p_c → JFALSE p_m; C[e1]; RTC; p_m → C[e2]; RTC, or with another ending
    void branches(const Closed& term, uint32_t m, Ending ending) {
        Block* otherwise = newLabel("m");
        emit(JumpFalse, 0, waiting(term, m, ending), otherwise);
        last(*term.parts[1], m, ending);
        place(otherwise);
        last(*term.parts[2], m, ending);
    }

    // Not in the paper. The next clause, at p_n, is reached with the frame as it was.
    //
    // L[MATCH #i c THEN e] m ⇒ MATCH i c p_n; L[e] (m + the arity of c)
    // L[WHEN e0 THEN e] m    ⇒ C[e0] m; JFALSE p_n; L[e] m
    void clause(const Closed& alternative, uint32_t m, Ending ending) {
        Failures failures;
        uint32_t size = m;
        const Closed* term = &alternative;
        for (; term->kind == Kind::Test || term->kind == Kind::Guard; term = term->parts.back()) {
            if (failures.empty() || failures.back().second != size)
                failures.emplace_back(newLabel("n"), size);
            if (term->kind == Kind::Guard)
                value(*term->parts[0], size);
            emit(term->kind == Kind::Test ? Match : JumpFalse, term->index, waiting(*term, size, ending),
                 failures.back().first);
            if (const Shape* shape = term->descriptor->shape)
                size += shape->constructor->arity();
        }
        last(*term, size, ending);
        for (size_t i = failures.size(); i-- > 0;) {
            place(failures[i].first);
            if (i > 0)
                emit(FreeA, failures[i].second - failures[i - 1].second);
        }
    }

    static std::vector<Instruction> leave(uint32_t m, Ending ending) {
        std::vector<Instruction> code;
        if (m > ending.keptA)
            code.push_back({.opcode = FreeA, .number = int32_t(m - ending.keptA)});
        if (ending.freedT)
            code.push_back({.opcode = FreeT, .number = int32_t(ending.freedT)});
        code.push_back({ending.opcode});
        return code;
    }

    const Descriptor* waiting(const Closed& term, uint32_t m, Ending ending) {
        if (term.descriptor)
            term.descriptor->exit = wayOut(m, ending);
        return term.descriptor;
    }

    const Block* wayOut(uint32_t m, Ending ending) {
        const Block*& known = waysOut_[{owner_, ending.opcode, m - ending.keptA, ending.freedT}];
        return known = known ? known : stub(leave(m, ending));
    }

    const Block* stub(std::vector<Instruction> instructions) {
        return stubs_.emplace_back(&code_.blocks.emplace_back("", owner_, std::move(instructions)));
    }

    Block* newLabel(std::string_view name) { return &code_.blocks.emplace_back(program_.labels.fresh(name), owner_); }
    void place(Block* label) { code_.layout.push_back(current_ = label); }

    Instruction& emit(Opcode opcode, size_t number = 0, const Descriptor* descriptor = nullptr,
                      const Block* label = nullptr) {
        return current_->code.emplace_back(
            Instruction{.opcode = opcode, .number = int32_t(number), .descriptor = descriptor, .label = label});
    }

    void layOut() {
        size_t size = 0;
        for (Block& block : code_.blocks) {
            if (optimising_)
                optimise(block.code);
            size += block.code.size();
        }
        code_.instructions.reserve(size);
        for (const Block* block : code_.layout) {
            const_cast<Block*>(block)->address = code_.instructions.data() + code_.instructions.size();
            std::ranges::copy(block->code, std::back_inserter(code_.instructions));
        }
        for (Instruction& instruction : code_.instructions)
            if (instruction.label)
                instruction.target = instruction.label->address;
    }

    ClosedProgram& program_;
    bool optimising_;
    Code& code_;
    const Descriptor* owner_ = nullptr;
    Block* current_ = nullptr;
    std::deque<Postponed> postponed_;
    std::vector<const Block*> stubs_;
    std::map<std::tuple<const Descriptor*, Opcode, uint32_t, uint32_t>, const Block*> waysOut_;
    int32_t mostArguments_ = core::maxParameters;
};

} // namespace

const Block& Code::blockOf(const Instruction* address) const {
    return **std::prev(std::ranges::upper_bound(layout, address, {}, &Block::address));
}

void compile(ClosedProgram& program, bool optimising, Code& code) {
    Compiler(program, optimising, code).run();
}

} // namespace lazuli::machines::pired
