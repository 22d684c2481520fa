#include "syntax/lambda/lexicon.h"

#include <algorithm>
#include <cctype>

namespace lazuli::lambda {
namespace {

template <typename Meaning>
struct Word {
    Meaning meaning;
    std::string_view lam, red, ait;

    std::string_view in(Notation notation) const {
        switch (notation) {
        case Notation::Lam: return lam;
        case Notation::Red: return red;
        case Notation::Ait: return ait;
        case Notation::Lml:
        case Notation::Blc:
        case Notation::Blc8: break;
        }
        return {};
    }

    bool isSpelt(std::string_view word, Notation notation) const {
        auto same = [&](unsigned char written, unsigned char proper) {
            return (notation == Notation::Red ? std::toupper(written) : written) == proper;
        };
        return !word.empty() && std::ranges::equal(word, in(notation), same);
    }
};

// clang-format off
constexpr Word<Keyword> keywords[] = {
    {Keyword::Let,    "let",    "",       "let"},
    {Keyword::Letrec, "letrec", "LETREC", ""},
    {Keyword::In,     "in",     "IN",     "in"},
    {Keyword::If,     "if",     "IF",     ""},
    {Keyword::Then,   "then",   "THEN",   ""},
    {Keyword::Else,   "else",   "ELSE",   ""},
    {Keyword::Case,   "case",   "",       ""},
    {Keyword::Of,     "of",     "",       ""},
    {Keyword::As,     "as",     "",       ""},
};

// Of two spellings, the first is printed.
constexpr Word<std::string_view> operations[] = {
    {"+#",         "+",     "+"},
    {"-#",         "-",     "-"},
    {"*#",         "*",     "*"},
    {"/#",         "/",     "/"},
    {"%#",         "%",     ""},
    {"=",          "=",     "EQ"},
    {"~=",         "",      "NE"},
    {"<",          "<",     "LT"},
    {">",          ">",     "GT"},
    {"<=",         "<=",    "LE"},
    {">=",         ">=",    "GE"},
    {"~",          "not",   ""},
    {"$decrement", "dec",   ""},
    {"$increment", "inc",   ""},
    {"true",       "true",  "TRUE"},
    {"false",      "false", "FALSE"},
    {"<=",         "≤",     ""},
    {">=",         "≥",     ""},
    {"~",          "¬",     ""},
};
// clang-format on

} // namespace

std::optional<Keyword> keywordNamed(std::string_view word, Notation notation) {
    for (const auto& keyword : keywords)
        if (keyword.isSpelt(word, notation))
            return keyword.meaning;
    return std::nullopt;
}

std::string_view spelling(Keyword keyword, Notation notation) {
    return keywords[static_cast<size_t>(keyword)].in(notation);
}

std::string_view operationNamed(std::string_view word, Notation notation) {
    for (const auto& operation : operations)
        if (operation.isSpelt(word, notation))
            return operation.meaning;
    return {};
}

std::string_view spellingOfOperation(std::string_view operation, Notation notation) {
    for (const auto& known : operations)
        if (known.meaning == operation)
            return known.in(notation);
    return {};
}

} // namespace lazuli::lambda
