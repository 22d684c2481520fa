#include "syntax/lml/lexicon.h"

#include <algorithm>

namespace lazuli::lml {
namespace {

using enum Fixity;
using Kind = TokenKind;

struct Entry {
    std::string_view spelling;
    Kind kind;
    Fixity fixity = Nonfix;
    Precedence precedence = Precedence::Application;
};

constexpr Entry builtIn[] = {
    {",", Kind::Comma, InfixRight, Precedence::Tuple},
    {"@", Kind::Operator, InfixRight, Precedence::Append},
    {".", Kind::Dot, InfixRight, Precedence::Cons},
    {"|", Kind::Operator, InfixRight, Precedence::Or},
    {"&", Kind::Ampersand, InfixRight, Precedence::And},
    {"~", Kind::Operator, Prefix, Precedence::Not},
    {"=", Kind::Equals, InfixRight, Precedence::Comparison},
    {"~=", Kind::Operator, InfixRight, Precedence::Comparison},
    {"<", Kind::Operator, InfixRight, Precedence::Comparison},
    {">", Kind::Operator, InfixRight, Precedence::Comparison},
    {"<=", Kind::Operator, InfixRight, Precedence::Comparison},
    {">=", Kind::Operator, InfixRight, Precedence::Comparison},
    {"+", Kind::Plus, InfixLeft, Precedence::Sum},
    {"+.", Kind::Operator, InfixLeft, Precedence::Sum},
    {"+#", Kind::Operator, InfixLeft, Precedence::Sum},
    {"-", Kind::Minus, InfixLeft, Precedence::Sum},
    {"-.", Kind::Minus, InfixLeft, Precedence::Sum},
    {"-#", Kind::Minus, InfixLeft, Precedence::Sum},
    {"*", Kind::Star, InfixLeft, Precedence::Product},
    {"*.", Kind::Operator, InfixLeft, Precedence::Product},
    {"*#", Kind::Operator, InfixLeft, Precedence::Product},
    {"/", Kind::Operator, InfixLeft, Precedence::Product},
    {"/.", Kind::Operator, InfixLeft, Precedence::Product},
    {"/#", Kind::Operator, InfixLeft, Precedence::Product},
    {"%", Kind::Operator, InfixLeft, Precedence::Product},
    {"%#", Kind::Operator, InfixLeft, Precedence::Product},
    {"^", Kind::Operator, InfixRight, Precedence::Power},
    {"?", Kind::Operator, InfixLeft, Precedence::Index},
    {"??", Kind::Operator, InfixLeft, Precedence::Index},
    {"o", Kind::Operator, InfixLeft, Precedence::Composition},

    {"->", Kind::Arrow},
    {":=", Kind::Assign},
    {"\\", Kind::Backslash},
    {"!", Kind::Bang},
    {"||", Kind::Bars},
    {":", Kind::Colon},
    {"..", Kind::DotDot},
    {"::", Kind::DoubleColon},
    {";;", Kind::DoubleSemicolon},
    {"#", Kind::Hash},
    {"<-", Kind::LeftArrow},
    {";", Kind::Semicolon},
    {"(", Kind::OpenParen},
    {")", Kind::CloseParen},
    {"[", Kind::OpenBracket},
    {"]", Kind::CloseBracket},
    {"{", Kind::OpenBrace},
    {"}", Kind::CloseBrace},
    {"_", Kind::Wildcard},
    {"$", Kind::Wildcard},

    {"and", Kind::And},
    {"as", Kind::As},
    {"case", Kind::Case},
    {"else", Kind::Else},
    {"end", Kind::End},
    {"export", Kind::Export},
    {"if", Kind::If},
    {"import", Kind::Import},
    {"in", Kind::In},
    {"let", Kind::Let},
    {"local", Kind::Local},
    {"module", Kind::Module},
    {"rec", Kind::Rec},
    {"then", Kind::Then},
    {"type", Kind::Type},
    {"where", Kind::Where},
    {"conctype", Kind::GrammarWord},
    {"leftassoc", Kind::GrammarWord},
    {"rightassoc", Kind::GrammarWord},
    {"nonassoc", Kind::GrammarWord},
};

constexpr Entry fixityWords[] = {
    {"infix", Kind::FixityWord, InfixLeft},   {"infixl", Kind::FixityWord, InfixLeft},
    {"infixr", Kind::FixityWord, InfixRight}, {"prefix", Kind::FixityWord, Prefix},
    {"postfix", Kind::FixityWord, Postfix},   {"nonfix", Kind::FixityWord, Nonfix},
};

} // namespace

Fixity fixityDeclaredBy(Symbol word) {
    return std::ranges::find(fixityWords, word.text(), &Entry::spelling)->fixity;
}

std::string_view wordDeclaring(Fixity fixity) {
    return std::ranges::find(fixityWords, fixity, &Entry::fixity)->spelling;
}

Lexicon::Lexicon() {
    for (const auto& [spelling, kind, fixity, precedence] : builtIn)
        add({.kind = kind, .fixity = fixity, .precedence = precedence, .text = Symbol(spelling)});
    for (const Entry& word : fixityWords)
        add({.kind = word.kind, .text = Symbol(word.spelling)});
}

void Lexicon::declare(Symbol spelling, Fixity fixity) {
    Precedence precedence = fixity == InfixLeft    ? Precedence::UserLeft
                            : fixity == InfixRight ? Precedence::UserRight
                                                   : Precedence::UserUnary;
    Kind kind = fixity == Nonfix ? Kind::Name : Kind::UserOperator;
    add({.kind = kind, .fixity = fixity, .precedence = precedence, .text = spelling});
}

void Lexicon::add(const Token& entry) {
    byFirstByte_[static_cast<unsigned char>(entry.text.text().front())].push_back(entry);
}

const Token* Lexicon::match(std::string_view text) const {
    const Token* best = nullptr;
    size_t longest = 0;
    for (const Token& entry : byFirstByte_[static_cast<unsigned char>(text.front())]) {
        std::string_view spelling = entry.text.text();
        if (spelling.size() < longest || !text.starts_with(spelling))
            continue;
        bool endsLikeWord = startsName(spelling.back()) || isDigit(spelling.back());
        if (endsLikeWord && text.size() > spelling.size() && continuesName(text[spelling.size()]))
            continue;
        best = &entry;
        longest = spelling.size();
    }
    return best;
}

bool needsNoDeclaration(Symbol name, Fixity fixity) {
    std::string_view text = name.text();
    if (const Entry* entry = std::ranges::find(builtIn, text, &Entry::spelling); entry != std::end(builtIn))
        return fixity != Nonfix && entry->fixity == fixity;
    return fixity == Nonfix && startsName(text.front()) && std::ranges::all_of(text.substr(1), continuesName);
}

} // namespace lazuli::lml
