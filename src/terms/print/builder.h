// From a graph and its Sharing to a Tree. Each node is given its slot by its parent, and is filled in by a later task.
#pragma once

#include "terms/print/passes.h"
#include "terms/print/vocabulary.h"

#include <memory_resource>

namespace lazuli::terms::printing {

class Builder {
public:
    Builder(const Sharing& sharing, View& view);

    Tree run(Term* root);

private:
    using Kind = Node::Kind;
    using TermKind = Term::Kind;
    using NameFor = std::function<NameId(const core::Variable*)>;
    using DefinedVisitor = std::function<void(size_t, const core::Binding&)>;
    static constexpr uint32_t none = Sharing::none;

    enum class Action : uint8_t {
        Refer,      // a term where it is used: its name if it has one
        Surround,   // a term itself, with the definitions that go round it
        Expand,     // a term itself
        Clause,     // clause `index` of a Match or Equations
        Guard,      // the guard of a matcher, whose variables have the names from `index` on
        Scope,      // brings the variables of a Let into scope, with the names from `index` on
        Unscope,    // ends scopes until `index` variables are in scope
        Define,     // definition `index` of the Sharing
        Arrange,    // puts the definitions of place `index` in order
        ClosePlace, // `index`
    };
    struct Task {
        Action action;
        NodeId slot = 0;
        const Term* term = nullptr;
        uint32_t index = 0;
    };

    // A place whose definitions are in scope.
    struct OpenPlace {
        Task body;
        NodeId definitions;
        std::vector<std::vector<uint32_t>> needs;
        uint32_t current = none; // the definition that is being built
    };

    // builder.cpp: tasks, variables and patterns
    void later(const Task& task) { tasks_.push_back(task); }
    void perform(const Task& task);
    NameId declare(const core::Variable* model);
    NameId setBinder(NodeId slot, NameId name);
    void beginScope();
    void bind(const core::Variable* variable, NameId name);
    void unscope(size_t height);
    NameId nameOf(const core::Variable& variable);
    void pattern(NodeId slot, const core::Pattern& source, const NameFor& nameFor);
    void bindPattern(NodeId slot, const core::Pattern& source);
    static bool isSingleton(const core::Constructor& constructor);
    NodeId setTuple(NodeId slot, size_t size);

    // build_definitions.cpp
    void refer(NodeId slot, const Term& term);
    void surround(NodeId slot, const Term& term);
    void openPlace(uint32_t index, const Task& body);
    NameId declareNames(const Sharing::Definition& definition);
    void define(NodeId slot, uint32_t index);
    void arrange(uint32_t index);
    NodeId setHidden(NodeId slot, const std::vector<NameId>& names);
    void noteSignatures(NameId first, const Sharing::Definition& definition);
    void noteSignature(NameId name, const core::Variable* variable);
    void keepSignaturesOfRecursion();
    void setDefinition(NodeId slot, NameId first, const core::Pattern* variables, const Term& value, Action action);
    void guard(NodeId slot, const Term& matcher, NameId next);
    uint32_t sourceNumber(const Term& value);

    // build_terms.cpp
    static Symbol equationName(const Term& term);
    void part(NodeId slot, const Term& term, size_t index);
    void parts(NodeId first, const Term& term, size_t count);
    void expand(NodeId slot, const Term& term);
    void lambda(NodeId slot, const Term& term);
    void equations(NodeId slot, const Term& term);
    void match(NodeId slot, const Term& term);
    void clauses(NodeId first, const Term& term);
    void clause(NodeId slot, const Term& term, size_t index);
    Node setPatterns(NodeId slot, const core::Clause& source, bool asOne);
    void let(NodeId slot, const Term& term);
    void scopeLet(const Term& let, NameId next);
    void forEachDefined(const Term& let, const DefinedVisitor& visit);
    void array(NodeId slot, const Term& term);

    const Sharing& sharing_;
    View& view_;
    Tree tree_;
    Vocabulary words_;
    const Term* marked_ = nullptr;
    StableVector<Task> tasks_;

    std::pmr::monotonic_buffer_resource memory_{&bulkMemory()};
    std::pmr::unordered_map<const core::Variable*, NameId> scope_{&memory_};
    StableVector<std::pair<NameId*, NameId>> shadowed_;

    std::vector<std::unique_ptr<OpenPlace>> places_;
    std::vector<NameId> namesOf_; // the first that each definition has, while its place is open
    std::unordered_map<const core::Expr*, uint32_t> sources_;
    Symbol plain_{"x"};
};

} // namespace lazuli::terms::printing
