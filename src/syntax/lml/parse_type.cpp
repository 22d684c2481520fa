#include "syntax/lml/lexicon.h"
#include "syntax/lml/parser.h"

namespace lazuli::lml {

using Kind = TokenKind;

// type ::= optype [`->` type]
Type* Parser::type() {
    Span first = peek().span;
    Type* left = operatorType(Precedence::UserLeft);
    if (!accept(Kind::Arrow))
        return left;
    Nesting nesting(*this);
    return make<FunctionType>(first, left, type());
}

// optype ::= operand | optype userop optype | optype postfixop
Type* Parser::operatorType(Precedence loosest) {
    Nesting nesting(*this);
    Span first = peek().span;
    Type* left = typeOperand();
    nesting.markLeftOperand();
    while (at(Kind::UserOperator) && peek().fixity != Fixity::Prefix && peek().precedence >= loosest) {
        const Token& token = advance();
        std::vector<Type*> operands{left};
        if (token.isInfix())
            operands.push_back(operatorType(token.rightPrecedence()));
        left = make<NamedType>(first, identifier(token), std::move(operands));
        nesting.sinkLeftOperand();
    }
    return left;
}

// operand ::= prefixop operand | name atype {atype} | atype {`#` atype}
Type* Parser::typeOperand() {
    const Token& token = peek();
    if (token.is(Kind::UserOperator) && token.fixity == Fixity::Prefix) {
        advance();
        return make<NamedType>(token.span, identifier(token), std::vector{operatorType(Precedence::Application)});
    }
    Type* first = atomicType();
    if (auto* named = first->as<NamedType>(); named && named->arguments.empty() && atAtomicType())
        return appliedType(named->head);
    if (!at(Kind::Hash))
        return first;
    std::vector<Type*> components{first};
    while (accept(Kind::Hash))
        components.push_back(atomicType());
    if (at(Kind::Name))
        failExpecting("`#` or the end of the type").suggest("the operands of `#` are atomic: write `Int # (List Int)`");
    return make<TupleType>(token.span, std::move(components));
}

Type* Parser::appliedType(Identifier head) {
    std::vector<Type*> arguments;
    while (atAtomicType()) {
        if (peek().startsLine && at(Kind::Name))
            suspectDefinition();
        arguments.push_back(atomicType());
    }
    if (at(Kind::Hash))
        failExpecting("the end of the type").suggest("the operands of `#` are atomic: write `(List Int) # Int`");
    if (arguments.size() > 1 && head.name == "#" + std::to_string(arguments.size()))
        return make<TupleType>(head.span, std::move(arguments));
    return make<NamedType>(head.span, head, std::move(arguments));
}

bool Parser::atAtomicType() const {
    return at(Kind::Name) || at(Kind::Star) || at(Kind::OpenParen) || at(Kind::OpenBracket);
}

// atype ::= name | `*` name | `[` type `]` | `(` type `)`
Type* Parser::atomicType() {
    size_t opener = position();
    Span first = peek().span;
    if (at(Kind::Star))
        return typeVariable();
    if (accept(Kind::OpenBracket)) {
        Type* element = type();
        closeBracket(opener, Kind::CloseBracket, "`]`");
        return make<ListType>(first, element);
    }
    if (atName() || !accept(Kind::OpenParen))
        return make<NamedType>(first, name("a type"));
    Type* inside = type();
    if (at(Kind::Comma))
        failExpecting("`)`").suggest("the type of a pair is written `A # B`");
    closeBracket(opener, Kind::CloseParen, "`)`");
    return inside;
}

VariableType* Parser::typeVariable() {
    Span first = advance().span;
    // A word that is an operator elsewhere, such as `o`, is only a name here.
    if (!at(Kind::Name) && !(peek().isOperator() && startsName(peek().text.text().front())))
        failExpecting("the name of a type variable").suggest("a type variable is written `*a`, and a pair `A # B`");
    return make<VariableType>(first, advance().text);
}

} // namespace lazuli::lml
