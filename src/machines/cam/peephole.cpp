// The replacement system of section 6, whose rules are in Table 16. No left-hand side is longer than two instructions,
// so after a replacement the search for the leftmost one steps back by just one.
#include "machines/cam/peephole.h"

#include <algorithm>
#include <utility>

namespace lazuli::machines::cam {
namespace {

using enum Opcode;
using Sequence = std::vector<Instruction>;

// An access that may fail keeps its place in the source.
Sequence accessLike(const Instruction& model, Opcode opcode, uint32_t number = 0) {
    return {{.opcode = opcode, .number = number, .span = model.span}};
}

// The rules for two instructions.
std::optional<Sequence> improve(const Instruction& first, const Instruction& second) {
    auto are = [&](Opcode one, Opcode other) { return first.opcode == one && second.opcode == other; };
    if (are(Fst, Fst)) // Fst; Fst ⇒ Rest 2
        return accessLike(second, Rest, 2);
    if (are(Fst, Snd)) // Fst; Snd ⇒ Acc 1
        return accessLike(second, Acc, 1);
    if (are(Rest, Fst)) // Rest n; Fst ⇒ Rest (n + 1)
        return accessLike(second, Rest, first.number + 1);
    if (are(Rest, Snd)) // Rest n; Snd ⇒ Acc n
        return accessLike(second, Acc, first.number);
    if (are(Push, Swap)) // Push; Swap ⇒ Push
        return Sequence{{Push}};
    if (are(Move, Pop)) // Move; Pop ⇒ nothing
        return Sequence{};
    if (are(Swap, Cons)) // Swap; Cons ⇒ Snoc
        return Sequence{{Snoc}};
    if (are(Swap, Snoc)) // Swap; Snoc ⇒ Cons
        return Sequence{{Cons}};
    if (are(Swap, Prim2)) // Swap; Prim s ⇒ Prim sᶜ, its converse
        return Sequence{{.opcode = Prim2, .function = converse(second.function), .span = second.span}};
    if (are(Cur, App)) // Cur ℓ; App ⇒ Snoc; Call ℓ
        return Sequence{{Snoc}, {Call, first.label}};
    if (are(Comb, App)) // Comb ℓ; App ⇒ Pop; Call ℓ
        return Sequence{{Pop}, {Call, first.label}};
    if (are(Call, Return)) // Call ℓ; Return ⇒ Goto ℓ
        return Sequence{{Goto, first.label}};
    return std::nullopt;
}

class Optimizer {
public:
    explicit Optimizer(Code& code) : code_(code), targets_(code.lastLabel + 1) {
        for (Subroutine& subroutine : code.subroutines)
            targets_[subroutine.label].subroutine = &subroutine;
    }

    void run() {
        std::vector<bool> addressed(targets_.size());
        std::vector<Label> pending;
        auto address = [&](Label label) {
            if (targets_[label].subroutine && !addressed[label])
                pending.push_back(label);
            addressed[label] = true;
        };
        address(code_.subroutines.front().label);
        while (!pending.empty()) {
            Label label = pending.back();
            pending.pop_back();
            for (const Instruction& instruction : improved(label))
                forEachTarget(instruction, address);
        }
        std::erase_if(code_.subroutines, [&](const Subroutine& subroutine) { return !addressed[subroutine.label]; });
    }

private:
    struct Target {
        Subroutine* subroutine = nullptr;
        bool begun = false;
    };

    // The body of a subroutine, which is empty while it is being improved.
    const Sequence& improved(Label label) {
        Sequence& body = targets_[label].subroutine->body;
        if (!std::exchange(targets_[label].begun, true))
            body = replaceAll(std::exchange(body, {}));
        return body;
    }

    Sequence replaceAll(Sequence ahead) {
        Sequence behind;
        std::ranges::reverse(ahead);
        while (!ahead.empty()) {
            Instruction next = std::move(ahead.back());
            ahead.pop_back();
            std::optional<Sequence> better = behind.empty() ? std::nullopt : improve(behind.back(), next);
            if (better)
                behind.pop_back();
            else
                better = improveAlone(next);
            if (better)
                ahead.insert(ahead.end(), better->rbegin(), better->rend());
            else
                behind.push_back(std::move(next));
        }
        return behind;
    }

    // Skip ⇒ nothing        Rest 0 ⇒ nothing        Rest 1 ⇒ Fst        Acc 0 ⇒ Snd
    std::optional<Sequence> improveAlone(const Instruction& only) {
        if (only.opcode == Skip || (only.opcode == Rest && only.number == 0))
            return Sequence{};
        if (only.opcode == Rest && only.number == 1)
            return accessLike(only, Fst);
        if (only.opcode == Acc && only.number == 0)
            return accessLike(only, Snd);
        return only.opcode == Call ? expand(only.label) : std::nullopt;
    }

    // Call ℓ [ ℓ : I; Return ] ⇒ I, unless I is that very call. A lone Goto was `Call; Return`.
    std::optional<Sequence> expand(Label label) {
        const Sequence& body = improved(label);
        if (body.size() == 2 && body[1].opcode == Return)
            return Sequence{body[0]};
        if (body.size() == 1 && body[0].opcode == Goto && body[0].label != label)
            return Sequence{{Call, body[0].label}};
        return std::nullopt;
    }

    Code& code_;
    std::vector<Target> targets_; // by label
};

} // namespace

void omitSkips(Code& code, bool alsoRestZero) {
    for (Subroutine& subroutine : code.subroutines) {
        std::erase_if(subroutine.body, [&](const Instruction& instruction) {
            return instruction.opcode == Skip ||
                   (alsoRestZero && instruction.opcode == Rest && instruction.number == 0);
        });
    }
}

void optimize(Code& code) {
    Optimizer(code).run();
}

} // namespace lazuli::machines::cam
