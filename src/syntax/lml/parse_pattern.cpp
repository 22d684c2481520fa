#include "syntax/lml/parser.h"

#include <utility>

namespace lazuli::lml {

using Kind = TokenKind;

Pattern* Parser::pattern(Precedence loosest) {
    Nesting nesting(*this);
    Span first = peek().span;
    Pattern* left = patternOperand();
    nesting.markLeftOperand();
    while (Pattern* longer = patternContinuation(left, first, loosest)) {
        left = longer;
        nesting.sinkLeftOperand();
    }
    return left;
}

// pat `:` type | pat `,` pat | pat `.` pat | pat userop pat | pat postfixop
Pattern* Parser::patternContinuation(Pattern* left, Span first, Precedence loosest) {
    if (loosest <= Precedence::Restriction && accept(Kind::Colon))
        return make<RestrictedPattern>(first, left, type());
    const Token& token = peek();
    if (!(token.is(Kind::Comma) || token.is(Kind::Dot) || token.is(Kind::UserOperator)) ||
        token.fixity == Fixity::Prefix || token.precedence < loosest)
        return nullptr;

    std::vector<Pattern*> operands{left};
    if (token.is(Kind::Comma)) {
        while (accept(Kind::Comma))
            operands.push_back(pattern(tighter(Precedence::Tuple)));
        return make<TuplePattern>(first, std::move(operands));
    }
    advance();
    if (token.isInfix())
        operands.push_back(pattern(token.rightPrecedence()));
    return make<NamedPattern>(first, identifier(token), std::move(operands), true);
}

// prefixop pat | apat {apat}
Pattern* Parser::patternOperand() {
    const Token& token = peek();
    if (token.is(Kind::UserOperator) && token.fixity == Fixity::Prefix) {
        advance();
        return make<NamedPattern>(token.span, identifier(token), std::vector{pattern(Precedence::Application)}, true);
    }
    Pattern* head = argumentPattern();
    auto* named = head->as<NamedPattern>();
    if (!named || !atAtomicPattern())
        return head;
    Nesting nesting(*this);
    while (atAtomicPattern()) {
        named->arguments.push_back(argumentPattern());
        nesting.descend();
    }
    named->asOperator = false;
    named->span = spanFrom(token.span);
    return named;
}

// apat | name `as` pat
Pattern* Parser::argumentPattern() {
    if (!atName() || !tokenAt(after(position())).is(Kind::As))
        return atomicPattern();
    Identifier variable = name();
    advance();
    // Outside brackets, a `:` ends the pattern of a case arm.
    Precedence loosest = insidePatternBrackets_ ? Precedence::Restriction : Precedence::Tuple;
    return make<AsPattern>(variable.span, variable, pattern(loosest));
}

bool Parser::atAtomicPattern() const {
    return at(Kind::Name) || at(Kind::Wildcard) || at(Kind::Int) || at(Kind::Char) || at(Kind::String) ||
           at(Kind::OpenParen) || at(Kind::OpenBracket) ||
           (at(Kind::Minus) && peek().text == "-" && peek(1).is(Kind::Int));
}

// apat ::= name | `_` | [`-`] int | char | string | `[` [pat {`;` pat}] `]` | `(` pat `)`
Pattern* Parser::atomicPattern() {
    size_t opener = position();
    Span first = peek().span;
    if (atName())
        return make<NamedPattern>(first, name());
    if (!atAtomicPattern())
        failExpecting("a pattern");
    if (failed() || accept(Kind::Wildcard))
        return make<WildcardPattern>(first);
    if (!peek().opens())
        return make<LiteralPattern>(first, constant(accept(Kind::Minus)));

    bool wasInside = std::exchange(insidePatternBrackets_, true);
    Pattern* inside = nullptr;
    if (accept(Kind::OpenParen)) {
        inside = pattern(Precedence::Restriction);
        closeBracket(opener, Kind::CloseParen, "`)`");
        if (inside->is<TuplePattern>())
            inside->span = spanFrom(first);
    } else {
        inside = listPattern();
    }
    insidePatternBrackets_ = wasInside;
    return inside;
}

Pattern* Parser::listPattern() {
    size_t opener = position();
    Span first = advance().span;
    Nesting nesting(*this);
    std::vector<Pattern*> elements;
    if (!at(Kind::CloseBracket)) {
        do {
            elements.push_back(pattern(Precedence::Restriction));
            nesting.descend();
        } while (accept(Kind::Semicolon));
    }
    closeBracket(opener, Kind::CloseBracket, "`]`");
    return make<ListPattern>(first, std::move(elements));
}

// The index of the first token from here that could not continue a pattern.
size_t Parser::afterPattern(bool onOneLine) const {
    for (size_t index = position();; index = after(index)) {
        const Token& token = tokenAt(index);
        bool continues = token.is(Kind::Name) || token.is(Kind::Wildcard) || token.isLiteral() || token.partner != 0 ||
                         token.is(Kind::Dot) || token.is(Kind::Comma) || token.is(Kind::UserOperator) ||
                         token.is(Kind::Minus) || token.is(Kind::As);
        if (!continues || (onOneLine && token.startsLine && index > position()))
            return index;
    }
}

} // namespace lazuli::lml
