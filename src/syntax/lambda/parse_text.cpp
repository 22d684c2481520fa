// One parser for `lam`, `red` and `ait`. The lexicon keeps each notation to its own keywords and primitives.
#include "support/limits.h"
#include "support/text.h"
#include "syntax/lambda/lexer.h"
#include "syntax/lambda/parsers.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

namespace lazuli::lambda {
namespace {

using Kind = TokenKind;

struct Rejected {};

class Parser {
public:
    Parser(std::vector<Token> tokens, Unit& unit, Diagnostics& diagnostics)
        : tokens_(std::move(tokens)), unit_(unit), diagnostics_(diagnostics) {}

    void run() {
        findRecursiveIfs();
        unit_.term = term();
        if (!at(Kind::EndOfFile))
            failExpecting("the end of the term");
    }

    void expectEntry(std::span<const Symbol> defined) {
        isEntry_ = true;
        for (Symbol name : defined)
            bind(name);
    }

private:
    // Whatever is bound, and however deep the parser goes, while one of these lives ends with it.
    class Scope {
    public:
        explicit Scope(Parser& parser) : parser_(parser), depth_(parser.depth_), ifs_(parser.boundIfs_.size()) {}
        ~Scope() {
            parser_.depth_ = depth_;
            parser_.boundIfs_.resize(ifs_);
        }

    private:
        Parser& parser_;
        uint32_t depth_;
        size_t ifs_;
    };

    bool reads(Notation notation) const { return unit_.notation == notation; }
    const Token& peek(size_t ahead = 0) const { return tokens_[std::min(position_ + ahead, tokens_.size() - 1)]; }
    const Token& advance() { return tokens_[position_++]; }
    bool at(auto kind) const { return peek().is(kind); }
    bool accept(auto kind) { return at(kind) && (advance(), true); }
    Span spanFrom(Span first) const { return {first.begin, tokens_[position_ - 1].span.end}; }
    std::string quoted(Keyword keyword) const { return quote(spelling(keyword, unit_.notation)); }

    // Errors

    [[noreturn]] void failExpecting(std::string_view what, Suggestion advice = {}, const Token* opener = nullptr) {
        std::string found = at(Kind::EndOfFile) ? "the end of the file" : quote(peek().text.text());
        Diagnostic& error = diagnostics_.report(DiagnosticKind::UnexpectedToken, peek().span,
                                                fmt::format("expected {}, found {}", what, found));
        if (opener)
            error.label(opener->span, fmt::format("this {} has no {}", quote(opener->text.text()), what));
        error.suggest(advice.empty() ? generalAdvice() : std::move(advice));
        throw Rejected{};
    }

    Suggestion generalAdvice() const {
        if (at(Kind::Dot) && position_ > 0 && tokens_[position_ - 1].is(Kind::Number) && peek(1).is(Kind::Number))
            return "the only numbers are integers";
        if ((at(Kind::Equals) || peek(1).is(Kind::Equals)) && reads(Notation::Red))
            return "a definition follows `LETREC`, and `EQ` compares";
        if (at(Kind::Equals) && reads(Notation::Ait))
            return "a binding follows `let` or `;`";
        if (at(Kind::Dot) && reads(Notation::Ait))
            return R"(each binder has its own `\`, as in `\x\y.x`)";
        if (at(Kind::Comma) && !reads(Notation::Lam))
            return {"only {} has tuples", "lam"};
        return {};
    }

    void expectFor(const Token& opener, Keyword keyword) {
        if (!accept(keyword))
            failExpecting(quoted(keyword), {}, &opener);
    }

    void reach(uint32_t depth) {
        deepest_ = std::max(deepest_, depth);
        if (depth <= limits::nesting)
            return;
        diagnostics_.report(DiagnosticKind::LimitExceeded, peek().span,
                            fmt::format("this is nested more than {} levels deep", limits::nesting));
        throw Rejected{};
    }
    void descend() { reach(++depth_); }

    // Names. `if` is one wherever the program has bound it, and `as` wherever it does not stand between patterns.

    static bool isBindable(const Token& token) {
        return token.is(Kind::Word) && (!token.keyword || token.is(Keyword::If) || token.is(Keyword::As));
    }
    bool isBoundIf(Symbol spelt) const { return std::ranges::find(boundIfs_, spelt) != boundIfs_.end(); }
    bool atName() const { return isBindable(peek()) && (!at(Keyword::If) || isBoundIf(peek().text)); }

    void bind(Symbol name) {
        if (keywordNamed(name.text(), unit_.notation) == Keyword::If && !isBoundIf(name))
            boundIfs_.push_back(name);
    }
    void bind(const Pattern& pattern) {
        if (pattern.kind != Pattern::Kind::Constructor)
            bind(pattern.name);
        for (const Pattern* part : pattern.parts)
            bind(*part);
    }

    // A `letrec` binds its names before the parser meets them.
    void findRecursiveIfs() {
        std::vector<const Token*> open;
        for (size_t i = 0; i + 1 < tokens_.size(); ++i) {
            const Token& token = tokens_[i];
            if (token.is(Kind::Open) || token.is(Keyword::Let) || token.is(Keyword::Letrec)) {
                open.push_back(&token);
            } else if (token.is(Kind::Close) || token.is(Keyword::In)) {
                while (token.is(Kind::Close) && !open.empty() && !open.back()->is(Kind::Open))
                    open.pop_back();
                if (!open.empty())
                    open.pop_back();
            } else if (token.is(Keyword::If) && !open.empty() && tokens_[i + 1].is(Kind::Equals) &&
                       (reads(Notation::Red) || tokens_[i - 1].is(Kind::Semicolon))) {
                recursiveIfs_[open.back()].push_back(token.text);
            }
        }
    }

    // Patterns

    bool atPattern(size_t ahead = 0) const {
        return isBindable(peek(ahead)) || (peek(ahead).is(Kind::Open) && reads(Notation::Lam));
    }
    bool atLayeredPattern() const { return isBindable(peek()) && peek(1).is(Keyword::As) && atPattern(2); }

    Pattern* makePattern(Pattern::Kind kind, Span first, Symbol name, std::vector<Pattern*> parts = {}) {
        return unit_.arena.make<Pattern>(kind, spanFrom(first), name, std::move(parts));
    }

    // pattern = name | name "as" pattern | "(" [pattern {"," pattern}] ")"
    Pattern* pattern() {
        if (!atPattern())
            failExpecting("a name", at(Kind::Number) ? Suggestion{"digits are names only with {}", "ait"}
                                    : at(Kind::Word) ? "this word is reserved; choose another name"
                                                     : "");
        if (atLayeredPattern())
            return layered(&Parser::pattern);
        if (at(Kind::Open))
            return parenthesised<Pattern>(
                [&] {
                    Scope scope(*this);
                    descend();
                    return pattern();
                },
                [&](Span first, const auto& parts) { return makePattern(Pattern::Kind::Tuple, first, {}, parts); });
        const Token& name = advance();
        return makePattern(Pattern::Kind::Variable, name.span, name.text);
    }

    Pattern* layered(Pattern* (Parser::*inner)()) {
        Scope scope(*this);
        descend();
        const Token& name = advance();
        advance();
        return makePattern(Pattern::Kind::As, name.span, name.text, {(this->*inner)()});
    }

    // branchPattern = constructor [pattern] | name "as" branchPattern | "_" | "(" ... ")"
    Pattern* branchPattern() {
        if (atLayeredPattern())
            return layered(&Parser::branchPattern);
        if (!atPattern())
            failExpecting("a constructor", at(Kind::Number) ? "test a number with `if = x 0 then ...`" : "");
        if (at(Kind::Open) || peek().text == "_")
            return pattern();
        const Token& name = advance();
        std::vector<Pattern*> argument;
        if (atPattern())
            argument.push_back(pattern());
        if (atPattern())
            failExpecting("`->`", fmt::format("a constructor takes one argument, as in `{} (a, b)`", name.text.text()));
        Pattern* made = makePattern(Pattern::Kind::Constructor, name.span, name.text, std::move(argument));
        unit_.constructorPatterns.push_back(made);
        return made;
    }

    // "(" [part {"," part}] ")", where (a, b, c) is ((a, b), c)
    template <typename Node>
    Node* parenthesised(const auto& part, const auto& tuple) {
        const Token& opener = advance();
        if (reads(Notation::Lam) && accept(Kind::Close))
            return tuple(opener.span, std::vector<Node*>{});
        uint32_t deepestOutside = std::exchange(deepest_, depth_);
        Node* whole = part();
        while (reads(Notation::Lam) && accept(Kind::Comma)) {
            whole = tuple(opener.span, std::vector{whole, part()});
            whole->span.end = at(Kind::Close) ? peek().span.end : whole->span.end;
            reach(deepest_ + 1);
        }
        deepest_ = std::max(deepest_, deepestOutside);
        if (!accept(Kind::Close))
            failExpecting("`)`", {}, &opener);
        return whole;
    }

    // Terms

    bool atOperand() const {
        if (at(Kind::Word) && reads(Notation::Red) && peek(1).is(Kind::Equals))
            return false; // the next definition
        return atName() || at(Kind::Operator) || at(Kind::Number) || at(Kind::Open) || at(Kind::Lambda) ||
               (at(Kind::Equals) && reads(Notation::Lam)) || at(Keyword::Let) || at(Keyword::Letrec) ||
               at(Keyword::If) || at(Keyword::Case);
    }

    // term = operand {operand}
    Expr* term() {
        Scope scope(*this);
        descend();
        const Token& first = peek();
        if (!atOperand())
            failExpecting("a term");
        Expr* head = operand();
        if (!atOperand())
            return head;
        Apply* apply = head->is<Apply>() ? &head->to<Apply>() : unit_.make<Apply>(first.span, head);
        if (first.is(Kind::Number) && first.text.text().starts_with('-'))
            detachSign(*apply);
        else if (first.is(Kind::Number) && (at(Kind::Operator) || at(Kind::Equals)))
            warnOfInfix();
        while (atOperand()) {
            if (inBinding_ && peek().startsLine && atName() && peek(1).is(Kind::Equals) && !peek(1).startsLine)
                warnOfMissingSemicolon();
            apply->arguments.push_back(operand());
        }
        apply->span = spanFrom(first.span);
        return apply;
    }

    // Applying a number does nothing, so `-1 n` can only mean `- 1 n`.
    void detachSign(Apply& apply) {
        auto& number = apply.function->to<Number>();
        apply.function = unit_.make<Name>({number.span.begin, number.span.begin + 1}, Symbol("-"));
        number.digits = Symbol(number.digits.text().substr(1));
        apply.arguments.push_back(&number);
    }

    void warnOfInfix() {
        diagnostics_
            .report(DiagnosticKind::MisplacedPrimitive, peek().span,
                    fmt::format("this applies a number to {}", quote(peek().text.text())))
            .suggest(fmt::format("a primitive comes before its operands, as in `{} a b`", peek().text.text()));
    }

    void warnOfMissingSemicolon() {
        diagnostics_
            .report(DiagnosticKind::MisplacedPrimitive, peek(1).span, "this `=` is a comparison, and starts no binding")
            .suggest("end the binding before it with `;`");
    }

    Expr* operand() {
        if (at(Kind::Open))
            return parenthesised<Expr>(
                [&] { return term(); },
                [&](Span first, const auto& components) { return unit_.make<Tuple>(spanFrom(first), components); });
        if (at(Kind::Lambda))
            return lambda();
        if (at(Keyword::Let) || at(Keyword::Letrec))
            return let();
        if (at(Keyword::Case))
            return match();
        if (at(Keyword::If) && !atName())
            return conditional();
        const Token& token = advance();
        if (token.is(Kind::Number))
            return unit_.make<Number>(token.span, token.text);
        return unit_.make<Name>(token.span, token.text);
    }

    // lambda = "\" pattern {pattern} ("." | "->") term, or in `ait`, "\" name ["."] term
    Expr* lambda() {
        Scope scope(*this);
        Span first = peek().span;
        std::vector<Pattern*> parameters;
        while (accept(Kind::Lambda)) {
            do {
                descend();
                bind(*parameters.emplace_back(pattern()));
            } while (!reads(Notation::Ait) && atPattern());
            if (!accept(Kind::Dot) && !accept(Kind::Arrow) && !reads(Notation::Ait))
                failExpecting("`.`", {"put `.` after the binders; with {} it may be left out", "ait"});
        }
        Expr* body = term();
        return unit_.make<Lambda>(spanFrom(first), std::move(parameters), body);
    }

    // let = ("let" | "letrec") binding {";" binding} [";"] "in" term
    Expr* let() {
        Scope scope(*this);
        const Token& opener = advance();
        bool recursive = opener.is(Keyword::Letrec);
        if (recursive)
            for (Symbol name : recursiveIfs_[&opener])
                bind(name);
        std::vector<Clause> bindings;
        auto endsDefinition = [&] { return isEntry_ && &opener == tokens_.data() && at(Kind::EndOfFile); };
        do {
            if ((at(Keyword::In) && (!bindings.empty() || reads(Notation::Ait))) ||
                (endsDefinition() && !bindings.empty()))
                break;
            if (!recursive)
                descend();
            bindings.push_back(binding(recursive));
        } while (accept(Kind::Semicolon) || (reads(Notation::Red) && (accept(Kind::Comma) || isBindable(peek()))));
        if (endsDefinition())
            return unit_.make<Let>(spanFrom(opener.span), recursive, std::move(bindings), nullptr);

        // In Fradet and Le Métayer's language, `letrec f = e` alone is the function f.
        const Pattern* only = recursive && bindings.size() == 1 ? bindings.front().pattern : nullptr;
        Expr* body = nullptr;
        if (only && only->kind == Pattern::Kind::Variable && reads(Notation::Lam) &&
            (at(Kind::Close) || at(Kind::EndOfFile))) {
            body = unit_.make<Name>(only->span, only->name);
        } else {
            expectFor(opener, Keyword::In);
            body = term();
        }
        return unit_.make<Let>(spanFrom(opener.span), recursive, std::move(bindings), body);
    }

    // binding = pattern "=" term
    Clause binding(bool recursive) {
        Pattern* bound = pattern();
        if (!accept(Kind::Equals))
            failExpecting("`=`", !atPattern() || bound->name.empty() ? ""
                                 : bound->name == "rec"
                                     ? "write `letrec` as one word"
                                     : fmt::format("define a function as `{} = \\x. ...`", bound->name.text()));
        if (recursive)
            bind(*bound);
        bool outer = std::exchange(inBinding_, reads(Notation::Lam));
        Expr* value = term();
        inBinding_ = outer;
        bind(*bound);
        return {bound, value};
    }

    // conditional = "if" term "then" term "else" term
    Expr* conditional() {
        const Token& opener = advance();
        Expr* condition = term();
        expectFor(opener, Keyword::Then);
        Expr* then = term();
        expectFor(opener, Keyword::Else);
        Expr* otherwise = term();
        return unit_.make<If>(spanFrom(opener.span), condition, then, otherwise);
    }

    // match = "case" term "of" ["|"] branchPattern "->" term {"|" branchPattern "->" term}
    Expr* match() {
        const Token& opener = advance();
        Expr* subject = term();
        expectFor(opener, Keyword::Of);
        accept(Kind::Bar);
        std::vector<Clause> branches;
        do {
            Scope scope(*this);
            Pattern* matched = branchPattern();
            bind(*matched);
            if (!accept(Kind::Arrow))
                failExpecting("`->`");
            branches.push_back({matched, term()});
        } while (accept(Kind::Bar));
        if (at(Kind::Arrow))
            failExpecting("the end of the branch", "put `|` between branches");
        return unit_.make<Case>(spanFrom(opener.span), subject, std::move(branches));
    }

    std::vector<Token> tokens_;
    Unit& unit_;
    Diagnostics& diagnostics_;
    size_t position_ = 0;
    uint32_t depth_ = 0;
    uint32_t deepest_ = 0; // within the innermost parentheses
    bool inBinding_ = false;
    bool isEntry_ = false;
    std::vector<Symbol> boundIfs_; // `red` has several spellings
    std::map<const Token*, std::vector<Symbol>> recursiveIfs_;
};

} // namespace

std::unique_ptr<Unit> parseText(const SourceFile& file, Notation notation, Entry entry, Diagnostics& diagnostics) {
    std::vector<Token> tokens = tokenize(file, notation, diagnostics);
    if (tokens.empty())
        return nullptr;
    auto unit = std::make_unique<Unit>();
    unit->notation = notation;
    try {
        Parser parser(std::move(tokens), *unit, diagnostics);
        if (entry)
            parser.expectEntry(*entry);
        parser.run();
    } catch (const Rejected&) {
        return nullptr;
    }
    return unit;
}

} // namespace lazuli::lambda
