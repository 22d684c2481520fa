#include "syntax/lambda/lexer.h"

#include "support/encoding.h"
#include "support/text.h"
#include "syntax/pasted_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <utility>

namespace lazuli::lambda {
namespace {

using Kind = TokenKind;

struct Sign {
    std::string_view written;
    Kind kind;
    std::string_view meant = written;
};

// A sign comes before those that it starts with.
constexpr Sign signs[] = {
    {"\\", Kind::Lambda},   {"λ", Kind::Lambda},        {"𝜆", Kind::Lambda},    {".", Kind::Dot},
    {"->", Kind::Arrow},    {"→", Kind::Arrow},         {"=", Kind::Equals},    {"(", Kind::Open},
    {")", Kind::Close},     {",", Kind::Comma},         {";", Kind::Semicolon}, {"|", Kind::Bar},
    {"<=", Kind::Operator}, {">=", Kind::Operator},     {"<", Kind::Operator},  {">", Kind::Operator},
    {"≤", Kind::Operator},  {"≥", Kind::Operator},      {"¬", Kind::Operator},  {"+", Kind::Operator},
    {"-", Kind::Operator},  {"−", Kind::Operator, "-"}, {"*", Kind::Operator},  {"×", Kind::Operator, "*"},
    {"/", Kind::Operator},  {"%", Kind::Operator},
};

// Other languages' comparisons, most of which would otherwise be taken for two primitives.
constexpr std::pair<std::string_view, std::string_view> foreignComparisons[] = {
    {"==", "="}, {"/=", "~="}, {"!=", "~="}, {"~=", "~="}, {"<>", "~="}, {"≠", "~="},
};

bool isDigit(char32_t code) {
    return code >= '0' && code <= '9';
}

// Beyond ASCII, all but the blocks of punctuation and symbols. Subscripts, primes and such letters as ℕ belong.
bool isNameCharacter(char32_t code) {
    if (code < 0x80)
        return std::isalnum(static_cast<int>(code)) || code == '_' || code == '\'';
    if (code < 0xC0)
        return code == U'µ' || code == U'¹' || code == U'²' || code == U'³';
    if (code >= 0x2000 && code < 0x2C00)
        return code == U'′' || (code >= 0x2070 && code < 0x20A0) || (code >= 0x2100 && code < 0x2150);
    bool isFullWidthSign = code >= U'！' && code <= U'～' && !isNameCharacter(code - U'！' + '!');
    return code != U'λ' && code != U'𝜆' && code != U'×' && code != U'÷' && code != 0xFEFF &&
           (code < 0x3000 || code > 0x3004) && !isFullWidthSign;
}

class Lexer {
public:
    Lexer(const SourceFile& file, Notation notation, Diagnostics& diagnostics)
        : text_(file.text), base_(file.base), notation_(notation), diagnostics_(diagnostics) {}

    std::vector<Token> run() {
        if (skip("#!"))
            skipLine();
        while (at_ < text_.size() && !failed_) {
            start_ = at_;
            scan();
        }
        if (failed_)
            return {};
        // An error at the end is best shown just after the last thing written.
        uint32_t end = tokens_.empty() ? base_ : tokens_.back().span.end;
        tokens_.push_back({.kind = Kind::EndOfFile, .span = {end, end}});
        return std::move(tokens_);
    }

private:
    std::string_view scanned() const { return text_.substr(start_, at_ - start_); }
    Span span() const { return {static_cast<uint32_t>(base_ + start_), static_cast<uint32_t>(base_ + at_)}; }
    bool atDigit() const { return at_ < text_.size() && isDigit(text_[at_]); }

    bool skip(std::string_view prefix) {
        bool found = text_.substr(at_).starts_with(prefix);
        at_ += found ? prefix.size() : 0;
        return found;
    }
    bool skipWhile(bool (*accepts)(char32_t)) {
        size_t before = at_;
        while (at_ < text_.size()) {
            DecodedCharacter next = decodeUtf8(text_.substr(at_));
            if (!next.valid || !accepts(next.code))
                break;
            at_ += next.bytes;
        }
        return at_ > before;
    }
    void skipLine() { at_ = std::min(text_.find_first_of("\r\n", at_), text_.size()); }

    void emit(Kind kind, std::string_view text, std::optional<Keyword> keyword = {}) {
        tokens_.push_back({kind, keyword, std::exchange(startsLine_, false), span(), Symbol(text)});
    }

    Diagnostic& reject(DiagnosticKind kind, std::string message) {
        failed_ = true;
        return diagnostics_.report(kind, span(), std::move(message));
    }

    void scan() {
        if (skipWhile(isSpace))
            startsLine_ |= scanned().find_first_of("\r\n") != std::string_view::npos;
        else if (skip("--"))
            skipLine();
        else if (atDigit() && notation_ != Notation::Ait)
            number(false);
        else if (skipWhile(isNameCharacter))
            word(withoutLigatures(scanned()));
        else if (!foreignComparison() && !sign())
            strayCharacter();
    }

    void word(std::string_view text) { emit(Kind::Word, text, keywordNamed(text, notation_)); }

    void number(bool negative) {
        size_t first = at_;
        skipWhile(isDigit);
        std::string_view digits = text_.substr(first, at_ - first);
        if (skipWhile(isNameCharacter)) {
            reject(DiagnosticKind::MalformedLiteral, quote(scanned()) + " is neither a number nor a name")
                .suggest({"a name cannot start with a digit, unless you choose {}", "ait"});
            return;
        }
        digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size() - 1));
        emit(Kind::Number, (negative && digits != "0" ? "-" : "") + std::string(digits));
    }

    bool foreignComparison() {
        const auto* found = std::ranges::find_if(foreignComparisons, [&](auto known) { return skip(known.first); });
        if (found != std::end(foreignComparisons))
            missingPrimitive(found->second);
        return failed_;
    }

    bool sign() {
        const Sign* found = std::ranges::find_if(signs, [&](const Sign& known) { return skip(known.written); });
        if (found == std::end(signs))
            return false;
        if (found->kind == Kind::Operator && operationNamed(found->meant, notation_).empty())
            missingPrimitive(operationNamed(found->meant, Notation::Lam));
        else if (found->meant == "-" && atDigit())
            number(true);
        else
            emit(found->kind, found->meant);
        return true;
    }

    void missingPrimitive(std::string_view operation) {
        Diagnostic& error = reject(DiagnosticKind::ForeignSyntax,
                                   fmt::format("{} is not a primitive of `{}`", quote(scanned()), name(notation_)));
        if (std::string_view proper = spellingOfOperation(operation, notation_); !proper.empty())
            error.suggest(fmt::format("write {} before its operands", quote(proper)));
        else if (notation_ == Notation::Lam)
            error.suggest("write `not (= a b)`");
        else
            error.suggest({"{} has more primitives", "lam"});
    }

    void strayCharacter() {
        DecodedCharacter stray = decodeUtf8(text_.substr(at_));
        at_ += stray.bytes;
        Diagnostic& error = reject(DiagnosticKind::UnexpectedCharacter, unexpectedCharacter(scanned()));
        if (!stray.valid || looksBinary(text_))
            error.note("this does not look like a text file").suggest({"for a packed term, choose {}", "blc8"});
        else if (stray.code == '#')
            error.suggest("a comment starts with `--`");
        else if (stray.code == '[' || stray.code == '{')
            error.suggest("only parentheses group a term");
        else
            error.suggest(adviceOnPasted(scanned()));
    }

    std::string_view text_;
    uint32_t base_;
    Notation notation_;
    Diagnostics& diagnostics_;
    std::vector<Token> tokens_;
    size_t start_ = 0;
    size_t at_ = 0;
    bool startsLine_ = true;
    bool failed_ = false;
};

} // namespace

std::vector<Token> tokenize(const SourceFile& file, Notation notation, Diagnostics& diagnostics) {
    return Lexer(file, notation, diagnostics).run();
}

} // namespace lazuli::lambda
