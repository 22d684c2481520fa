// The syntax of the program that is printed, for any notation. Terms may be tens of millions of nodes deep, so nodes
// are small, and every pass over them keeps its own stack.
#pragma once

#include "core/ir.h"
#include "support/stable_vector.h"

#include <ranges>

namespace lazuli::terms::printing {

using NodeId = uint32_t;
using NameId = uint32_t;

// One binder, or one thing that the text mentions without binding it.
struct Name {
    Symbol spelling;
    uint32_t suffix = 0; // a number that follows the spelling, unless it is 0
    uint32_t uses = 0;
    Fixity fixity = Fixity::Nonfix;
    bool bound = false;
    bool optional = false; // it is `_` if it is not used

    bool isWildcard() const { return optional && uses == 0; }
};

// Patterns are made of Binder, As, Name, Tuple and Constant.
struct Node {
    enum class Kind : uint8_t {
        None,       // in place of a guard
        Name,       // name `value`. A constructor or a primitive has its operands as children.
        Index,      // de Bruijn index `value`, counted from 1
        Binder,     // name `value`
        As,         // a Binder, a pattern
        Constant,   // constant `value`
        Tuple,      // its components
        Negation,   // by the core::Op `value`: the operand
        Apply,      // the function, one argument
        Lambda,     // a pattern, the body
        If,         // condition, then, otherwise. Name `value` is its keyword.
        Case,       // the subject, Clauses
        Equations,  // Clauses; only as the value of a Definition
        Clause,     // patterns, a guard, the body
        Let,        // Definitions, the body. It is recursive if `value` is 1.
        Definition, // a pattern, a guard, the value. Those of one source function have the same `value`, others 0.
        Hidden,     // Binders whose definitions are left out, the body
    };
    static constexpr uint32_t maxSize = (1 << 23) - 1;

    Kind kind : 8 = Kind::None;
    bool marked : 1 = false;
    uint32_t size : 23 = 0;
    NodeId first = 0;
    uint32_t value = 0;

    NodeId operator[](size_t child) const { return first + child; }
    NodeId last() const { return first + size - 1; }
    auto children(size_t skipFirst = 0, size_t skipLast = 0) const {
        return std::views::iota(NodeId(first + skipFirst), NodeId(first + size - skipLast));
    }
    bool is(Kind other) const { return kind == other; }
};

class Tree {
public:
    static constexpr NodeId root = 0;

    // A constructor or an accessor of a type that the program declares.
    struct Member {
        enum class Kind : uint8_t { Constructor, Selector, Update } kind;
        const core::DataType* type;
        uint32_t position;
        NameId name;
    };

    // `maxBytes` bounds this and the text that is made from it, unless it is 0.
    explicit Tree(size_t maxBytes) : maxBytes_(maxBytes) {}

    StableVector<Name> names;
    StableVector<core::Constant> constants;
    std::vector<Member> members;
    std::unordered_map<NameId, const core::WrittenType*> signatures;

    Node& operator[](NodeId id) { return nodes_[id]; }
    const Node& operator[](NodeId id) const { return nodes_[id]; }
    const Name& nameAt(NodeId id) const { return names[nodes_[id].value]; }

    // Makes the node at `slot` a new one, whose children are None. A mark stays.
    Node set(NodeId slot, Node::Kind kind, size_t size, uint32_t value = 0);
    NodeId addNodes(size_t count);
    NameId addName(const Name& name);

    // Puts Lets at `slot`, and gives the slot of their body. `needs` says which of the definitions each one mentions.
    // They keep their order where they can, and only those that need each other share a Let.
    NodeId setLets(NodeId slot, const std::vector<Node>& definitions, const std::vector<std::vector<uint32_t>>& needs);
    NodeId setLet(NodeId slot, const std::vector<Node>& definitions, bool recursive);

    // Calls `visit(NodeId)` on a node and then on whatever lies below it after that, in the order of the text.
    template <typename Visit>
    void walk(NodeId from, Visit&& visit) const {
        for (StableVector<NodeId> pending(1, from); !pending.empty();) {
            NodeId id = pending.back();
            pending.pop_back();
            visit(id);
            for (NodeId child : std::views::reverse(nodes_[id].children()))
                pending.push_back(child);
        }
    }

    // Throws a Failure if the tree and so much text are too large.
    void checkSize(size_t textBytes = 0) const;

private:
    StableVector<Node> nodes_{1, Node{}};
    size_t maxBytes_;
};

} // namespace lazuli::terms::printing
