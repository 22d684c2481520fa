// The post-processor: from the graph on the heap to terms, with the tilde applications undone and the names restored.
#pragma once

#include "machines/pired/processor.h"

#include <unordered_set>

namespace lazuli::machines::pired {

class Decompiler {
public:
    Decompiler(State& state, const Constants& constants, terms::Outcome& outcome)
        : state_(state), constants_(constants), outcome_(outcome), terms_(outcome.terms) {}

    // A part in which reduction could go on, and the empty Link that stands for it.
    struct Operand {
        Value value;
        terms::Term* link;
    };
    // The outermost node of an evaluated value. Its operands are added from the left; its other parts come `later`.
    terms::Term* outermost(Value value, std::vector<Operand>& operands);

    // A Link that `finish` will fill in. Sharing is found by address, so that has to wait until nothing can move.
    terms::Term* later(Value value, const core::Variable* binder = nullptr, const Descriptor* function = nullptr);
    // Shows the collector the values that `later` has been given. Nothing may be allocated in between.
    void keepValues();
    void finish();

private:
    struct Postponed {
        terms::Term* link;
        Value value;
        const core::Variable* binder = nullptr;
        const Descriptor* function = nullptr; // what is wanted is this function, with the frame of the value
    };

    terms::Term* closure(Closure closure, std::vector<Operand>& operands);
    terms::Term* part(Closure closure, std::vector<Operand>& operands);
    terms::Term* waiting(Closure closure, std::vector<Operand>& operands);
    terms::Term* operand(Value value, std::vector<Operand>& operands);
    terms::Term* resolve(Value value, const Postponed& wanted);
    terms::Term* function(const Descriptor& function, Closure holder);
    terms::Terms::Environment environment(const Descriptor& code, Closure holder);
    const std::unordered_set<const core::Variable*>& definedIn(const core::Expr& source);

    State& state_;
    const Constants& constants_;
    terms::Outcome& outcome_;
    terms::Terms& terms_;
    std::vector<Postponed> postponed_;
    size_t kept_ = 0; // how many of them have their values on top of State::kept
    std::unordered_map<runtime::Word, terms::Term*> values_;
    std::unordered_map<uint64_t, terms::Term*> matchers_;
    std::map<std::pair<const Descriptor*, std::vector<runtime::Word>>, terms::Term*> functions_;
    std::unordered_map<const core::Expr*, std::unordered_set<const core::Variable*>> defined_;
};

// Ends the run if the terms have outgrown the limit on the heap.
void checkSize(const terms::Terms& terms);

} // namespace lazuli::machines::pired
