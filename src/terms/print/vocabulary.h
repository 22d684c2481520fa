// The names that a text mentions without binding them, and the forms that stand for what has no syntax of its own.
#pragma once

#include "terms/print/tree.h"
#include "terms/print/view.h"

#include <map>

namespace lazuli::terms::printing {

// Each `set` makes the node at `slot`, and leaves its operands to the caller.
class Vocabulary {
public:
    Vocabulary(Tree& tree, const View& view) : tree_(tree), view_(view) {}

    NameId word(Symbol spelling, Fixity fixity = Fixity::Nonfix);
    NameId word(std::string_view spelling) { return word(Symbol(spelling)); }
    NameId keywordIf();
    NameId freeVariable(const core::Variable& variable);

    Node setName(NodeId slot, NameId name, size_t operands = 0);
    Node setConstructor(NodeId slot, const core::Constructor& constructor, size_t fields);
    Node setPrimitive(NodeId slot, core::Op op, size_t operands);
    void setOperator(NodeId slot, const core::Lambda& source);
    void setConstant(NodeId slot, core::Constant constant);

private:
    NameId operation(std::string_view name);
    NameId member(Tree::Member member, Symbol spelling, Fixity fixity);

    Tree& tree_;
    const View& view_;
    std::optional<NameId> if_;
    std::unordered_map<Symbol, NameId> words_;
    std::unordered_map<const core::Constructor*, NameId> constructors_;
    std::unordered_map<core::Op, NameId> primitives_;
    std::map<std::tuple<const core::DataType*, Tree::Member::Kind, uint32_t>, NameId> members_;
};

} // namespace lazuli::terms::printing
