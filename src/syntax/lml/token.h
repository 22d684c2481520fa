#pragma once

#include "support/fixity.h"
#include "support/source.h"
#include "support/symbol.h"

namespace lazuli::lml {

enum class TokenKind : uint8_t {
    EndOfFile,
    Invalid, // the lexer has reported it
    Name,
    Wildcard,
    Unchecked, // {# NOTCHK #}; other pragmas leave no token

    Int,
    Integer,
    Double,
    Char,
    String,

    // Operators. Those that also serve as punctuation have kinds of their own.
    Operator,
    UserOperator,
    Ampersand,
    Comma,
    Dot,
    Equals,
    Minus,
    Plus,
    Star,

    Arrow,
    Assign,
    Backslash,
    Bang,
    Bars,
    Colon,
    DotDot,
    DoubleColon,
    DoubleSemicolon,
    Hash,
    LeftArrow,
    Semicolon,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    OpenBrace,
    CloseBrace,

    // Reserved words, from here on.
    And,
    As,
    Case,
    Else,
    End,
    Export,
    FixityWord,
    If,
    Import,
    In,
    Let,
    Local,
    Module,
    Rec,
    Then,
    Type,
    Where,
    GrammarWord, // `conctype`, and the words that only it uses
};

// Loosest first.
enum class Precedence : uint8_t {
    Where,
    Restriction,
    Tuple,
    Append,
    Cons,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Power,
    Index,
    Negation,
    Composition,
    UserLeft,
    UserRight,
    UserUnary,
    Application,
};

inline Precedence tighter(Precedence precedence) {
    return static_cast<Precedence>(static_cast<uint8_t>(precedence) + 1);
}

struct Token {
    TokenKind kind = TokenKind::EndOfFile;
    Fixity fixity = Fixity::Nonfix; // anything else makes this an operator
    Precedence precedence = Precedence::Application;
    bool startsLine = false;
    uint32_t partner = 0; // for an opening bracket, the index of the token that closes it, if one does
    Symbol text;          // for a Char or String, the bytes that it stands for
    Span span;

    bool is(TokenKind other) const { return kind == other; }
    bool isOperator() const { return fixity != Fixity::Nonfix; }
    bool isInfix() const { return fixity == Fixity::InfixLeft || fixity == Fixity::InfixRight; }
    bool isLiteral() const { return kind >= TokenKind::Int && kind <= TokenKind::String; }
    bool isReservedWord() const { return kind >= TokenKind::And; }
    bool opens() const { return is(TokenKind::OpenParen) || is(TokenKind::OpenBracket) || is(TokenKind::OpenBrace); }
    bool closes() const {
        return is(TokenKind::CloseParen) || is(TokenKind::CloseBracket) || is(TokenKind::CloseBrace);
    }

    // The loosest form that an infix operator takes as its right operand.
    Precedence rightPrecedence() const { return fixity == Fixity::InfixRight ? precedence : tighter(precedence); }
};

} // namespace lazuli::lml
