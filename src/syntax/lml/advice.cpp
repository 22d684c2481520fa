#include "syntax/lml/advice.h"

#include "support/text.h"

#include <algorithm>

namespace lazuli::lml {
namespace {

using Kind = TokenKind;

constexpr ForeignOperator foreignOperators[] = {
    {"==", "equality is `=`"},
    {"!=", "inequality is `~=`"},
    {"/=", "inequality is `~=`"},
    {"<>", "inequality is `~=`"},
    {"=<", "write `<=`"},
    {"=>", "for a comparison write `>=`; a function is written `\\x.body`"},
    {"&&", "\"and\" is `&`"},
    {"++", "lists and strings are joined with `@`"},
    {"**", "the power of an Int is `^`"},
    {"!!", "a list is indexed with `??`"},
};

class Adviser {
public:
    Adviser(std::span<const Token> tokens, size_t index)
        : tokens_(tokens), index_(index), found_(near(0)), before_(near(-1)) {}

    std::string advice() const {
        if (found_.text == "o" && found_.is(Kind::Operator))
            return "`o` is the composition operator, so it cannot be a variable";
        if (before_.text == "o" && before_.is(Kind::Operator))
            return "`o` is the composition operator, so it needs a function on each side and cannot be a variable";
        if (found_.isReservedWord() && usedAsName())
            return quote(found_.text.text()) + " is a reserved word, so it cannot be a name";
        std::string_view advice = forFoundToken();
        return std::string(advice.empty() ? forTokenBefore() : advice);
    }

private:
    const Token& near(ptrdiff_t offset) const {
        static const Token none;
        size_t index = index_ + offset;
        return index < tokens_.size() ? tokens_[index] : none;
    }

    bool usedAsName() const {
        bool binds = before_.is(Kind::Let) || before_.is(Kind::And) || before_.is(Kind::Rec);
        return before_.is(Kind::Backslash) || (near(1).is(Kind::Equals) && (binds || before_.is(Kind::Name)));
    }

    // The nearest token before the error that is not part of a simple pattern.
    const Token& beforePattern() const {
        ptrdiff_t offset = -1;
        while (near(offset).is(Kind::Name) || near(offset).is(Kind::Wildcard) || near(offset).isLiteral())
            --offset;
        return near(offset);
    }

    std::string_view forFoundToken() const {
        switch (found_.kind) {
        case Kind::Bars:
            if (before_.is(Kind::In))
                return "`||` goes between the arms of a `case`, not before the first";
            return "\"or\" is `|`; `||` separates clauses and case arms";
        case Kind::DoubleColon: return "an element is put before a list with `.`, as in `x.xs`";
        case Kind::LeftArrow: return "`<-` belongs in a comprehension, `[e ;; x <- list]`; to compare, write `x < -1`";
        case Kind::Arrow: return "`->` is only for types; a function is `\\x.body`, and a case arm `pattern : value`";
        case Kind::Bang: return "\"not\" is `~`";
        case Kind::Backslash:
        case Kind::If: return startsArgument() ? "as an argument, this needs parentheses round it" : "";
        case Kind::Let:
            return startsArgument() ? "each `let` needs its `in`; as an argument, a `let` needs parentheses" : "";
        case Kind::Wildcard:
            if (before_.text == "|")
                return "clauses and case arms are separated by `||`";
            return before_.is(Kind::Star) ? "" : "`_` can stand only in a pattern";
        case Kind::Semicolon:
        case Kind::DoubleSemicolon:
            return "definitions are joined by `and`, and nothing ends with `;` but a header line";
        case Kind::OpenBrace: return "braces are only for record types; a pragma is written `{# ... #}`";
        case Kind::Import:
        case Kind::FixityWord: return "imports and fixity declarations come first in the file, each ending with `;`";
        case Kind::Export: return "`export` belongs in a `module`, after the imports";
        case Kind::Type:
        case Kind::Rec: return "a declaration follows `let`, `where` or `and`";
        case Kind::CloseParen: return before_.is(Kind::OpenParen) ? "there is no unit value `()`" : "";
        case Kind::CloseBracket: return before_.is(Kind::Semicolon) ? "a list has no `;` after its last element" : "";
        case Kind::Double:
        case Kind::Integer:
            return before_.is(Kind::Colon)
                       ? ""
                       : "only Ints, characters and strings can be matched; test this in a guard, `x & (x = ...)`";
        case Kind::Equals: return before_.is(Kind::Equals) ? "a definition has a single `=`" : "";
        case Kind::Colon: return "a signature is written `name :: type`, and a list pattern `x.xs`";
        case Kind::Plus: return "there are no `n+k` patterns, and a built-in operator is defined as `(+) a b = ...`";
        case Kind::Operator:
            if (found_.text == "|")
                return "clauses and case arms are separated by `||`, constructors by `+`; a guard is `& (condition)`";
            if (found_.text == "@")
                return "to name a pattern, write `name as pattern`; to define the operator, `(@) a b = ...`";
            return {};
        default: return {};
        }
    }

    std::string_view forTokenBefore() const {
        if (before_.is(Kind::Colon) && (found_.isLiteral() || found_.is(Kind::OpenBracket)))
            return "`:` gives an expression's type; an element is put before a list with `.`, as in `x.xs`";
        if (found_.is(Kind::CloseBracket) && before_.is(Kind::OpenBracket) && near(-2).is(Kind::Colon))
            return "`:` gives an expression's type; an element is put before a list with `.`, as in `x.[]`";
        if (before_.is(Kind::Ampersand))
            return "a guard needs its parentheses: `& (condition)`";
        if (beforePattern().is(Kind::Bars) && !before_.is(Kind::Bars))
            return "`||` starts another clause or case arm; \"or\" is `|`";
        if (beforePattern().is(Kind::And) && !before_.is(Kind::And))
            return "`and` starts another definition; the Boolean \"and\" is `&`";
        if (found_.is(Kind::And) && !found_.startsLine)
            return "`and` joins definitions; the Boolean \"and\" is `&`";
        return {};
    }

    bool startsArgument() const { return before_.is(Kind::Name) || before_.isLiteral() || before_.closes(); }

    std::span<const Token> tokens_;
    size_t index_;
    const Token& found_;
    const Token& before_;
};

} // namespace

std::string adviceAt(std::span<const Token> tokens, size_t index) {
    return Adviser(tokens, index).advice();
}

const ForeignOperator* foreignOperator(const Token& first, const Token& second) {
    auto isBuiltIn = [](const Token& token) {
        return token.is(Kind::Bang) || (token.isInfix() && !token.is(Kind::UserOperator));
    };
    if (!isBuiltIn(first) || !isBuiltIn(second) || first.span.end != second.span.begin)
        return nullptr;
    std::string spelling = first.text.str() + second.text.str();
    const auto* found = std::ranges::find(foreignOperators, spelling, &ForeignOperator::spelling);
    return found == std::end(foreignOperators) ? nullptr : found;
}

} // namespace lazuli::lml
