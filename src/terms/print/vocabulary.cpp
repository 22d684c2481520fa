#include "terms/print/vocabulary.h"

#include "support/literal.h"
#include "syntax/lambda/lexicon.h"

#include <cmath>

namespace lazuli::terms::printing {
namespace {

using core::Op;
using Kind = Node::Kind;
using MemberKind = Tree::Member::Kind;

std::string_view publicName(Op op) {
    switch (op) {
    case Op::Input: return "input";
    case Op::Arguments: return "argv";
    case Op::Environment: return "envp";
    case Op::ProgramName: return "progname";
    case Op::WorkingDirectory: return "getwd";
    default: return core::info(op).name;
    }
}

} // namespace

NameId Vocabulary::word(Symbol spelling, Fixity fixity) {
    auto [known, fresh] = words_.try_emplace(spelling);
    if (fresh)
        known->second = tree_.addName({.spelling = spelling, .fixity = fixity});
    return known->second;
}

NameId Vocabulary::keywordIf() {
    if (!if_) {
        std::string_view own = lambda::spelling(lambda::Keyword::If, view_.options().notation);
        if_ = word(own.empty() ? "if" : own);
    }
    return *if_;
}

NameId Vocabulary::operation(std::string_view name) {
    std::string_view own = lambda::spellingOfOperation(name, view_.options().notation);
    return word(own.empty() ? name : own);
}

NameId Vocabulary::member(Tree::Member member, Symbol spelling, Fixity fixity) {
    auto [known, fresh] = members_.try_emplace({member.type, member.kind, member.position});
    if (fresh) {
        member.name = known->second = tree_.addName({.spelling = spelling, .fixity = fixity});
        tree_.members.push_back(member);
    }
    return known->second;
}

NameId Vocabulary::freeVariable(const core::Variable& variable) {
    const auto& accessors = view_.source().typing.accessors;
    auto found = accessors.find(&variable);
    if (found == accessors.end() || !view_.isLmlText())
        return word(variable.name, variable.fixity);
    auto [record, field, updates] = found->second;
    return member({updates ? MemberKind::Update : MemberKind::Selector, record, field}, variable.name, variable.fixity);
}

Node Vocabulary::setName(NodeId slot, NameId name, size_t operands) {
    ++tree_.names[name].uses;
    return tree_.set(slot, Kind::Name, operands, name);
}

Node Vocabulary::setConstructor(NodeId slot, const core::Constructor& constructor, size_t fields) {
    const core::DataType& type = *constructor.type;
    // Lazy ML has no tuple of none, which is what a pattern without variables gives.
    if (type.kind == core::DataType::Kind::Tuple && constructor.arity() == 0 && view_.isTyped())
        return setConstructor(slot, core::nilConstructor(), 0);
    if (type.kind == core::DataType::Kind::Tuple)
        return fields == constructor.arity() ? tree_.set(slot, Kind::Tuple, fields) : setName(slot, word(","));
    auto [known, fresh] = constructors_.try_emplace(&constructor);
    if (fresh && type.kind == core::DataType::Kind::Declared && view_.isLmlText())
        known->second =
            member({MemberKind::Constructor, &type, constructor.position}, constructor.name, constructor.fixity);
    else if (fresh)
        known->second =
            type.kind == core::DataType::Kind::Bool ? operation(constructor.name.text()) : word(constructor.name);
    return setName(slot, known->second, fields);
}

Node Vocabulary::setPrimitive(NodeId slot, Op op, size_t operands) {
    if (view_.isLmlText() && operands == 1) {
        if (op == Op::Negate || op == Op::DoubleNegate || op == Op::IntegerNegate)
            return tree_.set(slot, Kind::Negation, 1, uint32_t(op));
        if (op == Op::IntegerRoot)
            return setName(setName(slot, word("fst"), 1)[0], word("IntegerSqrt"), 1);
    }
    auto [known, fresh] = primitives_.try_emplace(op);
    if (fresh)
        known->second = operation(publicName(op));
    return setName(slot, known->second, operands);
}

void Vocabulary::setOperator(NodeId slot, const core::Lambda& source) {
    if (const auto* construct = source.body->as<core::Construct>())
        setConstructor(slot, *construct->constructor, 0);
    else
        setPrimitive(slot, source.body->to<core::Primitive>().op, 0);
}

// A control character, an infinity and NaN have no literals.
void Vocabulary::setConstant(NodeId slot, core::Constant constant) {
    if (const auto* character = std::get_if<core::Char>(&constant); character && !isByte(character->code))
        return setConstant(setPrimitive(slot, Op::Chr, 1)[0], character->code);
    if (const auto* real = std::get_if<double>(&constant); real && !std::isfinite(*real)) {
        Node quotient = setPrimitive(slot, Op::DoubleDivide, 2);
        setConstant(quotient[0], std::isnan(*real) ? 0.0 : std::copysign(1.0, *real));
        return setConstant(quotient[1], 0.0);
    }
    tree_.set(slot, Kind::Constant, 0, tree_.constants.size());
    tree_.constants.push_back(constant);
}

} // namespace lazuli::terms::printing
