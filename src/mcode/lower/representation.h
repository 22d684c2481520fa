// Decides how each variable and result is held. Core has no types, but a variable that is ever an operand of `+` is an
// Int, and a parameter that only ever receives evaluated Doubles can be unboxed: the first is read off the uses, and
// the second is a forward flow analysis over the calls that can be seen.
#pragma once

#include "core/traverse.h"
#include "mcode/ir.h"

namespace lazuli::mcode {

// Ordered by how little is known, except that the three in the middle exclude each other.
enum class Representation : uint8_t {
    Unreached,
    Int,
    Immediate, // a Char, or a constructor of a type that has no fields
    Double,
    Evaluated,
    Lazy,
};

Type typeOf(Representation representation);

class Representations {
public:
    explicit Representations(const core::Program& program);

    Representation of(const core::Variable* variable) const { return nodes_[variable->id].known; }
    Representation ofResult(const core::Variable* function, size_t index) const {
        return nodes_[facts_[function].firstResult + index].known;
    }
    // What the variable is once it has been evaluated, going by its uses.
    Representation onceEvaluated(const core::Variable* variable) const;

    const core::Lambda* functionOf(const core::Variable* variable) const { return facts_[variable].function; }
    // Whether it is used other than in a call with enough arguments.
    bool escapes(const core::Variable* function) const { return facts_[function].escapes; }
    bool isUsed(const core::Variable* variable) const { return facts_[variable].used; }

private:
    using NodeId = uint32_t; // a variable's id, or after those, one result of a function
    struct Node {
        Representation known = Representation::Unreached;
        Representation ifEvaluated = Representation::Unreached; // from the uses, or Unreached
        bool evaluated = false;
        bool boxed = false; // the result of a function that unknown code can call
        std::vector<NodeId> flowsTo;
    };
    struct Facts {
        const core::Lambda* function = nullptr;
        const core::Join* join = nullptr;
        const core::Variable* sameAs = nullptr; // the variable whose value a Case names again
        NodeId firstResult = 0;
        Representation usedAs = Representation::Unreached;
        bool escapes = false;
        bool used = false;
    };
    using Sinks = std::vector<NodeId>;

    void declare(const core::Group& group);
    void survey(const core::Expr& expr);
    void noteUse(const core::Expr& atom, Representation representation);
    const core::Variable* original(const core::Variable* variable) const;

    void flow(const core::Binding& binding);
    void flow(const core::Expr& expr, const Sinks& sinks);
    void flowCall(const core::Apply& apply, const Sinks& sinks);
    void flowAtom(const core::Expr& atom, NodeId sink);
    void receive(NodeId node, Representation representation);
    void connect(NodeId from, NodeId to);

    core::PerVariable<Facts> facts_;
    std::vector<const core::Variable*> binders_;
    std::vector<Node> nodes_;
    std::vector<NodeId> changed_;
    NodeId firstResult_;
};

} // namespace lazuli::mcode
