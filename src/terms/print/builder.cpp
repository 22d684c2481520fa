#include "terms/print/builder.h"

#include <utility>

namespace lazuli::terms::printing {

Builder::Builder(const Sharing& sharing, View& view)
    : sharing_(sharing), view_(view), tree_(view.options().maxBytes), words_(tree_, view),
      places_(sharing.places.size()), namesOf_(sharing.definitions.size()) {
    if (const Term* marked = view.options().marked)
        marked_ = view.resolve(const_cast<Term*>(marked));
}

Tree Builder::run(Term* root) {
    if (sharing_.outermost == none)
        later({Action::Refer, Tree::root, root});
    else
        openPlace(sharing_.outermost, {Action::Refer, Tree::root, root});
    while (!tasks_.empty()) {
        Task task = tasks_.back();
        tasks_.pop_back();
        perform(task);
    }
    keepSignaturesOfRecursion();
    return std::move(tree_);
}

void Builder::perform(const Task& task) {
    auto [action, slot, term, index] = task;
    switch (action) {
    case Action::Refer: return refer(slot, *term);
    case Action::Surround: return surround(slot, *term);
    case Action::Expand: return expand(slot, *term);
    case Action::Clause: return clause(slot, *term, index);
    case Action::Guard: return guard(slot, *term, index);
    case Action::Scope: return scopeLet(*term, index);
    case Action::Unscope: return unscope(index);
    case Action::Define: return define(slot, index);
    case Action::Arrange: return arrange(index);
    case Action::ClosePlace: return places_[index].reset();
    }
}

NameId Builder::declare(const core::Variable* model) {
    if (!model || model->generated)
        return tree_.addName({.spelling = plain_, .bound = true, .optional = true});
    return tree_.addName({.spelling = model->name, .fixity = model->fixity, .bound = true});
}

NameId Builder::setBinder(NodeId slot, NameId name) {
    tree_.set(slot, Kind::Binder, 0, name);
    return name;
}

// What is brought into scope from now on stays there for the tasks that are added from now on.
void Builder::beginScope() {
    later({.action = Action::Unscope, .index = uint32_t(shadowed_.size())});
}

void Builder::bind(const core::Variable* variable, NameId name) {
    NameId& meaning = scope_.try_emplace(variable, none).first->second;
    shadowed_.push_back({&meaning, std::exchange(meaning, name)});
}

void Builder::unscope(size_t height) {
    for (; shadowed_.size() > height; shadowed_.pop_back())
        *shadowed_.back().first = shadowed_.back().second;
}

NameId Builder::nameOf(const core::Variable& variable) {
    auto found = scope_.find(&variable);
    return found != scope_.end() && found->second != none ? found->second : words_.freeVariable(variable);
}

// `nameFor` is asked for each variable, in the order of `forEachVariable`.
void Builder::pattern(NodeId slot, const core::Pattern& source, const NameFor& nameFor) {
    if (!source.tests()) {
        setBinder(slot, source.variable ? nameFor(source.variable) : declare(nullptr));
        return;
    }
    if (source.variable) {
        Node as = tree_.set(slot, Kind::As, 2);
        setBinder(as[0], nameFor(source.variable));
        slot = as[1];
    }
    if (source.constant)
        return words_.setConstant(slot, *source.constant);
    if (isSingleton(*source.constructor))
        return pattern(slot, *source.fields.front(), nameFor);
    Node node = words_.setConstructor(slot, *source.constructor, source.fields.size());
    for (size_t i = 0; i < node.size; ++i)
        pattern(node[i], *source.fields[i], nameFor);
}

void Builder::bindPattern(NodeId slot, const core::Pattern& source) {
    pattern(slot, source, [&](const core::Variable* variable) {
        NameId name = declare(variable);
        bind(variable, name);
        return name;
    });
}

bool Builder::isSingleton(const core::Constructor& constructor) {
    return constructor.arity() == 1 && constructor.type->kind == core::DataType::Kind::Tuple;
}

// The slots for the components of a tuple at `slot`. A tuple of one is its component.
NodeId Builder::setTuple(NodeId slot, size_t size) {
    return size == 1 ? slot : tree_.set(slot, Kind::Tuple, size).first;
}

Tree buildTree(Term* root, const Sharing& sharing, View& view) {
    return Builder(sharing, view).run(root);
}

} // namespace lazuli::terms::printing
