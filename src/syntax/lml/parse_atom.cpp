// The expressions that can be arguments.
#include "support/text.h"
#include "syntax/lml/parser.h"

namespace lazuli::lml {

using Kind = TokenKind;

bool Parser::atAtom() const {
    return at(Kind::Name) || peek().isLiteral() || at(Kind::OpenParen) || at(Kind::OpenBracket) || at(Kind::Case);
}

Expr* Parser::atom() {
    Span first = peek().span;
    Expr* result = nullptr;
    if (peek().isLiteral())
        result = make<Literal>(first, constant());
    else if (at(Kind::OpenParen) && !atName())
        result = parenthesised();
    else if (at(Kind::OpenBracket))
        result = bracketed();
    else if (at(Kind::Case))
        result = caseExpression();
    else
        result = make<Name>(first, name("an expression"));
    return accept(Kind::Unchecked) ? make<Unchecked>(first, result) : result;
}

// `(` sequence `)` | `(` operator expr `)` | `(` expr operator `)`
Expr* Parser::parenthesised() {
    size_t opener = position();
    Span first = advance().span;
    repairForeignOperator();
    Name* right = peek().isInfix() && !at(Kind::Minus) ? operatorName() : nullptr;
    if (right && accept(Kind::CloseParen))
        return right;
    Expr* inside = right ? expression() : sequence();
    Name* left = !right && peek().isInfix() && peek(1).is(Kind::CloseParen) ? operatorName() : nullptr;
    closeBracket(opener, Kind::CloseParen, "`)`");
    if (left || right)
        return make<Section>(first, left ? left : right, inside, left != nullptr);
    if (auto* tuple = inside->as<Tuple>()) {
        tuple->parenthesised = true;
        tuple->span = spanFrom(first);
    }
    return inside;
}

Expr* Parser::bracketed() {
    size_t opener = position();
    Span first = advance().span;
    if (peek().text == "|" && at(Kind::Operator))
        fail(DiagnosticKind::Unsupported, {first.begin, peek().span.end}, "`conctype` quotations are not supported")
            .suggest("write the value with constructors");
    Expr* contents = listContents(first);
    closeBracket(opener, Kind::CloseBracket, "`]`");
    contents->span = spanFrom(first);
    return contents;
}

// [expr {`;` expr}] | expr [`;` expr] `..` [expr] | expr `;;` qualifiers
Expr* Parser::listContents(Span first) {
    std::vector<Expr*> elements;
    if (!at(Kind::CloseBracket)) {
        elements.push_back(expression());
        Nesting nesting(*this);
        while (accept(Kind::Semicolon)) {
            elements.push_back(expression());
            nesting.descend();
        }
    }
    if (elements.size() == 1 && accept(Kind::DoubleSemicolon))
        return comprehension(elements.front(), first);
    if (at(Kind::LeftArrow))
        failExpecting("`]`").suggest("a comprehension is written `[e ;; x <- list; condition]`");
    if (elements.empty() || elements.size() > 2 || !accept(Kind::DotDot))
        return make<List>(first, std::move(elements));
    Expr* last = at(Kind::CloseBracket) ? nullptr : expression();
    return make<Range>(first, elements.front(), elements.size() == 2 ? elements.back() : nullptr, last);
}

// qualifiers ::= qualifier {`;` qualifier}, where qualifier ::= pat `<-` expr | expr
Expr* Parser::comprehension(Expr* element, Span first) {
    Nesting nesting(*this);
    std::vector<Qualifier> qualifiers;
    do {
        // A generator stands for a call and a function.
        nesting.descend(2);
        Qualifier& qualifier = qualifiers.emplace_back();
        if (tokenAt(afterPattern()).is(Kind::LeftArrow)) {
            qualifier.pattern = pattern();
            expect(Kind::LeftArrow, "`<-`");
        }
        qualifier.value = expression();
        if (at(Kind::LeftArrow))
            failExpecting("`;` or `]`").suggest("the qualifiers of a comprehension are separated by `;`");
    } while (accept(Kind::Semicolon));
    return make<Comprehension>(first, element, std::move(qualifiers));
}

// `case` expr `in` arm {`||` arm} `end`
Expr* Parser::caseExpression() {
    size_t keyword = position();
    Span first = advance().span;
    repairCaseKeyword();
    Expr* subject = expression();
    expectFor(keyword, Kind::In, "`in`");
    std::vector<Clause> arms;
    do
        arms.push_back(arm());
    while (accept(Kind::Bars));
    expectFor(keyword, Kind::End, "`end`");
    return make<Case>(first, subject, std::move(arms));
}

// `of` is an ordinary name, so it is a slip only if what looks like an arm follows it before any `in`.
void Parser::repairCaseKeyword() {
    size_t of = 0;
    size_t next = position();
    for (;; next = after(next)) {
        const Token& token = tokenAt(next);
        if (token.isReservedWord() || token.closes() || token.is(Kind::EndOfFile) || token.is(Kind::Bars) ||
            token.is(Kind::Arrow))
            break;
        if (of == 0 && token.is(Kind::Name) && token.text == "of")
            of = next;
    }
    if (of == 0 || tokenAt(next).is(Kind::In))
        return;
    Token word = tokenAt(of);
    report(DiagnosticKind::ForeignSyntax, word.span, "the subject of a `case` is followed by `in`, not `of`")
        .suggest("write `case e in pattern : value || pattern : value end`");
    word.kind = Kind::In;
    replaceToken(of, word);
}

// arm ::= gpat `:` sequence
Clause Parser::arm() {
    Clause clause = clauseHead();
    if (accept(Kind::Arrow) || accept(Kind::Equals))
        report(DiagnosticKind::ForeignSyntax, previous().span,
               "the pattern of a case arm is followed by `:`, not " + quote(previous().text.text()))
            .suggest("write `pattern : value`");
    else
        expect(Kind::Colon, "`:`");
    clause.body = sequence();
    clause.span = spanFrom(clause.span);
    return clause;
}

} // namespace lazuli::lml
