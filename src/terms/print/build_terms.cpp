// The nodes of a Tree that each kind of Term becomes.
#include "core/traverse.h"
#include "terms/print/builder.h"
#include "terms/shared_rules.h"

#include <algorithm>

namespace lazuli::terms::printing {

Symbol Builder::equationName(const Term& term) {
    return term.kind == TermKind::Equations ? term.source->to<core::Equations>().name : Symbol();
}

void Builder::part(NodeId slot, const Term& term, size_t index) {
    const Term* part = view_.part(term, index);
    if (part && view_.isAtom(*part))
        expand(slot, *part);
    else if (part)
        later({Action::Refer, slot, part});
}

void Builder::parts(NodeId first, const Term& term, size_t count) {
    for (size_t i = count; i-- > 0;)
        part(first + i, term, i);
}

void Builder::expand(NodeId slot, const Term& term) {
    tree_[slot].marked |= &term == marked_;
    if (isFunction(term) && view_.isAtom(term)) {
        words_.setName(slot, words_.freeVariable(*term.binder));
        return;
    }
    switch (term.kind) {
    case TermKind::Variable: words_.setName(slot, nameOf(*term.variable)); return;
    case TermKind::Constant: return words_.setConstant(slot, *term.constant);
    case TermKind::Operator: return words_.setOperator(slot, term.source->to<core::Lambda>());
    case TermKind::Apply: return parts(tree_.set(slot, Kind::Apply, 2).first, term, 2);
    case TermKind::If: return parts(tree_.set(slot, Kind::If, 3, words_.keywordIf()).first, term, 3);
    case TermKind::Lambda: return lambda(slot, term);
    case TermKind::Equations: return equations(slot, term);
    case TermKind::Match: return match(slot, term);
    case TermKind::Let: return let(slot, term);
    case TermKind::Array: return array(slot, term);
    case TermKind::Await: return part(slot, term, 1);
    case TermKind::Link: return part(slot, term, 0);
    case TermKind::Part: return refer(slot, term);
    case TermKind::Primitive:
        return parts(words_.setPrimitive(slot, term.source->to<core::Primitive>().op, term.size).first, term,
                     term.size);
    case TermKind::Construct:
        if (!isSingleton(*term.constructor))
            slot = words_.setConstructor(slot, *term.constructor, term.size).first;
        return parts(slot, term, term.size);
    }
}

void Builder::lambda(NodeId slot, const Term& term) {
    Node node = tree_.set(slot, Kind::Lambda, 2);
    beginScope();
    bind(term[0]->variable, setBinder(node[0], declare(term[0]->variable)));
    part(node[1], term, 1);
}

// Where there is no syntax for them:   p q = e   is   \p.\q.e
// and several clauses are              \x.\y.case (x, y) in (p, q) : e || ... end
void Builder::equations(NodeId slot, const Term& term) {
    const auto& source = term.source->to<core::Equations>();
    if (!source.name.empty() && view_.isLmlText())
        return clauses(tree_.set(slot, Kind::Equations, source.clauses.size()).first, term);

    bool isSimple = source.clauses.size() == 1 && !term[0];
    std::vector<NameId> parameters;
    beginScope();
    for (const core::Pattern* each : source.clauses.front().patterns) {
        Node node = tree_.set(slot, Kind::Lambda, 2);
        if (isSimple)
            bindPattern(node[0], *each);
        else
            parameters.push_back(setBinder(node[0], declare(nullptr)));
        slot = node[1];
    }
    if (isSimple)
        return part(slot, term, 1);
    Node node = tree_.set(slot, Kind::Case, 1 + source.clauses.size());
    NodeId subject = setTuple(node[0], parameters.size());
    for (NameId parameter : parameters)
        words_.setName(subject++, parameter);
    clauses(node[1], term);
}

void Builder::match(NodeId slot, const Term& term) {
    size_t subjects = subjectCount(*term.source), count = (term.size - subjects) / 2;
    if (count == 0 && view_.isTyped())
        return words_.setConstant(words_.setPrimitive(slot, core::Op::Fail, 1)[0],
                                  core::String{Symbol(noMatchMessage(*term.source))});
    Node node = tree_.set(slot, Kind::Case, 1 + std::max<size_t>(count, 1));
    parts(setTuple(node[0], subjects), term, subjects);
    if (count > 0)
        return clauses(node[1], term);

    // There is no `fail`, so the failure is written as a clause that is known not to match.
    beginScope();
    tree_.set(setPatterns(node[1], clausesOf(*term.source).back(), true).last(), Kind::Tuple, 0);
}

void Builder::clauses(NodeId first, const Term& term) {
    for (size_t i = clausesOf(*term.source).size(); i-- > term.index;)
        later({Action::Clause, NodeId(first + i - term.index), &term, uint32_t(i)});
}

void Builder::clause(NodeId slot, const Term& term, size_t index) {
    bool isMatch = term.kind == TermKind::Match;
    bool isArm = isMatch || equationName(term).empty() || !view_.isLmlText();
    beginScope();
    Node node = setPatterns(slot, clausesOf(*term.source)[index], isArm);
    size_t guard = (isMatch ? subjectCount(*term.source) : 0) + 2 * (index - term.index);
    part(node.last(), term, guard + 1);
    part(node.last() - 1, term, guard);
}

Node Builder::setPatterns(NodeId slot, const core::Clause& source, bool asOne) {
    size_t count = source.patterns.size();
    Node node = tree_.set(slot, Kind::Clause, (asOne ? 1 : count) + 2);
    NodeId first = asOne ? setTuple(node[0], count) : node[0];
    for (size_t i = 0; i < count; ++i)
        bindPattern(first + i, *source.patterns[i]);
    return node;
}

void Builder::let(NodeId slot, const Term& term) {
    const core::Group& group = term.source->to<core::Let>().group;
    NameId first = tree_.names.size();
    std::vector<NameId> hidden;
    std::vector<std::pair<size_t, NameId>> shown;
    forEachDefined(term, [&](size_t index, const core::Binding& binding) {
        NameId name = tree_.names.size();
        core::forEachVariable(binding, [&](const core::Variable* each) { noteSignature(declare(each), each); });
        if (view_.isHidden(binding))
            hidden.push_back(name);
        else
            shown.emplace_back(index, name);
    });
    slot = setHidden(slot, hidden);
    Node node = shown.empty() ? Node{} : tree_.set(slot, Kind::Let, shown.size() + 1, group.recursive);

    beginScope();
    later({Action::Refer, shown.empty() ? slot : node.last(), view_.part(term, term.size - 1)});
    if (group.recursive)
        scopeLet(term, first);
    else
        later({Action::Scope, 0, &term, first});
    for (size_t i = shown.size(); i-- > 0;) {
        auto [index, name] = shown[i];
        const Term& value = *view_.part(term, index);
        setDefinition(node[i], name, group.bindings[index].pattern, value, Action::Refer);
        if (!isWrittenIn(term, index, value))
            tree_[node[i]].value = 0;
    }
}

void Builder::scopeLet(const Term& let, NameId next) {
    forEachDefined(let, [&](size_t, const core::Binding& binding) {
        core::forEachVariable(binding, [&](const core::Variable* variable) { bind(variable, next++); });
    });
}

void Builder::forEachDefined(const Term& let, const DefinedVisitor& visit) {
    const std::vector<core::Binding>& bindings = let.source->to<core::Let>().group.bindings;
    for (size_t i = 0; i < bindings.size(); ++i)
        if (!view_.isImplicit(bindings[i]))
            visit(i, bindings[i]);
}

// array 1 2 hd [(1, a); (2, b)], or where the list would evaluate them,
// array 1 2 (\x.hd x 0) [(1, \_.a); (2, \_.b)]
void Builder::array(NodeId slot, const Term& term) {
    auto isValue = [&](Term* each) {
        const Term& element = *view_.resolve(each);
        return element.size == 0 || isFunction(element) || element.kind == TermKind::Construct ||
               element.kind == TermKind::Array;
    };
    bool delays = view_.options().strategy == core::Strategy::Value && !std::ranges::all_of(term.parts(), isValue);
    Node call = words_.setPrimitive(slot, core::Op::MakeArray, 4);
    parts(call.first, term, 2);
    if (delays) {
        Node function = tree_.set(call[2], Kind::Lambda, 2);
        Node body = words_.setName(function[1], words_.word("hd"), 2);
        words_.setName(body[0], setBinder(function[0], declare(nullptr)));
        words_.setConstant(body[1], int64_t{0});
    } else {
        words_.setName(call[2], words_.word("hd"));
    }

    NodeId rest = call[3];
    int64_t subscript = std::get<int64_t>(*view_.part(term, 0)->constant);
    for (size_t i = 2; i < term.size; ++i) {
        Node cell = words_.setConstructor(rest, core::consConstructor(), 2);
        Node pair = tree_.set(cell[0], Kind::Tuple, 2);
        words_.setConstant(pair[0], subscript++);
        NodeId element = pair[1];
        if (delays) {
            Node function = tree_.set(element, Kind::Lambda, 2);
            setBinder(function[0], declare(nullptr));
            element = function[1];
        }
        part(element, term, i);
        rest = cell[1];
    }
    words_.setConstructor(rest, core::nilConstructor(), 0);
}

} // namespace lazuli::terms::printing
