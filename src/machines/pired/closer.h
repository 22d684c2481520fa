// The state of the pre-processor, which closing.cpp and closing_bindings.cpp share.
#pragma once

#include "core/free_variables.h"
#include "core/uses.h"
#include "machines/pired/closing.h"

namespace lazuli::machines::pired {

using Variables = core::FreeVariables::Variables;

class Closer {
public:
    Closer(const core::Program& source, bool typed, Constants& constants, ClosedProgram& program)
        : main_(*source.main), typed_(typed), constants_(constants), program_(program), uses_(source) {}

    void run();

private:
    using Kind = Closed::Kind;
    using Sort = Descriptor::Kind;

    // The code in hand, and its frame on A.
    struct Scope {
        const Descriptor* owner = nullptr;
        const Local* locals = nullptr;
        uint32_t depth = 0;
    };

    // Terms that each go on with their last part, which is filled in by the next.
    struct Chain {
        Closed* first = nullptr;
        Closed** rest = &first;

        void add(Closed* link) {
            *rest = link;
            rest = &link->parts.emplace_back();
        }
        Closed* end(Closed* last) const { return *rest = last, first; }
    };

    // closing.cpp
    Closed* term(const core::Expr& expr);
    Closed* variable(const core::Variable* variable);
    Closed* application(const core::Apply& apply);
    Closed* primitive(const core::Primitive& primitive);
    Closed* abstraction(const core::Expr& function);
    Closed* clauses(const core::Expr& source, uint32_t firstSubject);
    void test(const core::Pattern& pattern, uint32_t position, const Descriptor& waiting, Chain& chain);
    Descriptor* symbolFor(const core::Expr& operation);

    Closed* make(Kind kind, std::vector<Closed*> parts = {}, Descriptor* descriptor = nullptr, uint32_t index = 0);
    Closed* constant(runtime::Value value, Descriptor* descriptor = nullptr);
    Closed* applied(Closed* function, std::span<core::Expr* const> arguments);
    Descriptor& describe(Descriptor descriptor);
    Descriptor* waitingPlace(Sort sort, const core::Expr& source, uint32_t index, uint32_t operands);
    void name(const core::Variable* variable, uint32_t position);
    void push(const core::Variable* variable) { name(variable, scope_.depth++); }
    void noteIrreversible(std::string_view what);

    // closing_bindings.cpp
    Frame& frameFor(const Variables& free);
    Descriptor& describeCode(Sort sort, const core::Expr* source, const core::Variable* binder, const Frame& frame);
    void within(Descriptor& code, const std::function<Closed*()>& body);
    void define(Descriptor& function);
    Closed* closureOf(Descriptor& code);
    Descriptor& suspended(const Variables& free, const core::Expr* source, const std::function<Closed*()>& body);
    Descriptor& suspended(const core::Expr& expr);

    Closed* let(const core::Let& let, bool atTop);
    Variables freeInDefinitions(const core::Group& group, std::span<const uint32_t> bindings);
    void defineContext(Descriptor& context, Frame& frame, const core::Let& let);
    bool becomesContext(const core::Binding& function);
    void bindFunctions(const core::Group& group, std::span<const uint32_t> bindings, Chain& chain);
    void bindValue(const core::Let& let, uint32_t index, Chain& chain);
    void bindSuspended(const core::Let& let, const core::Component& component, Chain& chain);
    Closed* part(const core::Pattern& tuple, uint32_t index, const core::Variable* whole);

    const core::Expr& main_;
    bool typed_;
    Constants& constants_;
    ClosedProgram& program_;
    const core::Uses uses_;
    core::FreeVariables free_;
    Scope scope_;
    std::unordered_map<const core::Constructor*, Descriptor*> constructors_;
    std::unordered_map<const core::Variable*, const core::Primitive*> inputs_; // that are read where they are used
};

// Of a function whose patterns test nothing, its parameters, with null for a wildcard, and its body.
struct PlainFunction {
    Variables parameters;
    const core::Expr* body;
};
std::optional<PlainFunction> asPlainFunction(const core::Expr& function);

} // namespace lazuli::machines::pired
