// The untyped notations. A term is put inside the `let`s of its scope, and lowered with them.
#include "core/lower/untyped.h"

#include "core/passes/passes.h"
#include "frontend/scope/language.h"
#include "syntax/lambda/lexer.h"
#include "syntax/lambda/parse.h"
#include "syntax/lambda/printer.h"

#include <algorithm>
#include <ranges>

namespace lazuli::frontend {
namespace {

struct UntypedLayer : Layer {
    std::shared_ptr<lambda::Unit> unit;
    std::vector<const lambda::Let*> lets; // their bodies play no part
};

const UntypedLayer& open(const std::shared_ptr<const Layer>& layer) {
    return static_cast<const UntypedLayer&>(*layer);
}

std::vector<Symbol> namesIn(const Scope& scope) {
    std::vector<Symbol> names;
    for (const auto& layer : scope)
        std::ranges::transform(layer->defined, std::back_inserter(names), &Defined::name);
    return names;
}

void define(const lambda::Pattern& pattern, Layer& layer) {
    if (!pattern.name.empty() && pattern.name != "_")
        layer.defined.push_back({pattern.name, pattern.name.str()});
    for (const lambda::Pattern* part : pattern.parts)
        define(*part, layer);
}

struct Term final : Expression {
    // Every `let` of the scope is round the result.
    core::Program lowerInScope(Diagnostics& diagnostics) const {
        lambda::Unit whole{notation, unit->term};
        for (const auto& layer : scope)
            std::ranges::copy(open(layer).unit->constructorPatterns, std::back_inserter(whole.constructorPatterns));
        std::ranges::copy(unit->constructorPatterns, std::back_inserter(whole.constructorPatterns));
        for (const auto& layer : std::views::reverse(scope))
            for (const lambda::Let* let : std::views::reverse(open(layer).lets))
                whole.term = whole.make<lambda::Let>(let->span, let->recursive, let->bindings, whole.term);
        return core::lowerUntyped(whole, diagnostics);
    }

    // An unused `let` would be a step, and by value it would be evaluated. One that is recursive is not a step.
    core::Program lower(Use use) const override {
        Diagnostics reportedBefore;
        core::Program program = lowerInScope(reportedBefore);
        for (size_t count = groupsInScope(); count > 0; --count) {
            auto& let = program.main->to<core::Let>();
            program.definitions.push_back(std::move(let.group));
            program.main = let.body;
        }
        core::prune(program);
        for (core::Group& group : std::views::reverse(program.definitions)) {
            group.recursive |= use == Use::Step;
            program.main = program.make<core::Let>(Span{}, std::move(group), program.main);
        }
        program.definitions.clear();
        return program;
    }

    std::string printParsed() const override { return lambda::print(*unit); }

    size_t groupsInScope() const {
        size_t count = 0;
        for (const auto& layer : scope)
            for (const lambda::Let* let : open(layer).lets)
                count += let->recursive ? 1 : let->bindings.size();
        return count;
    }

    Scope scope;
    std::shared_ptr<lambda::Unit> unit;
};

class Untyped final : public Language {
public:
    Untyped(Notation notation, Diagnostics& diagnostics) : notation_(notation), diagnostics_(diagnostics) {}

    // A `;` promises another binding.
    bool isIncomplete(const std::string& text, const Scope& scope) const override {
        std::vector<lambda::Token> tokens = tokensOf(text);
        if (tokens.size() < 2)
            return false;
        Sources scratch;
        Diagnostics problems;
        if (lambda::parseEntry(scratch.add({}, text), notation_, namesIn(scope), problems))
            return tokens.end()[-2].is(lambda::TokenKind::Semicolon);
        return std::ranges::any_of(problems.all(), isAboutTheEnd);
    }

    bool isContinuation(std::string_view line) const override {
        std::vector<lambda::Token> tokens = tokensOf(line);
        return !tokens.empty() && (tokens[0].is(lambda::Keyword::In) || tokens[0].is(lambda::TokenKind::Bar) ||
                                   tokens[0].is(lambda::TokenKind::Semicolon));
    }

    Reading read(const SourceFile& entry, const Scope& scope) override {
        if (tokensOf(entry.text).size() == 1)
            return {};
        return take(entry, scope, false);
    }

    Reading load(const SourceFile& file, const Scope& scope) override { return take(file, scope, true); }

    std::vector<std::string> builtInNames() override { return {}; }

private:
    // None if the text is binary, or holds something that is no token.
    std::vector<lambda::Token> tokensOf(std::string_view text) const {
        if (isBinary(notation_))
            return {};
        Sources scratch;
        Diagnostics unseen;
        return lambda::tokenize(scratch.add({}, std::string(text)), notation_, unseen);
    }

    Reading take(const SourceFile& file, const Scope& scope, bool isLoaded) {
        auto term = std::make_shared<Term>();
        term->notation = notation_;
        term->scope = scope;
        term->unit = lambda::parseEntry(file, notation_, namesIn(scope), diagnostics_);
        if (!term->unit)
            return {};

        auto layer = std::make_shared<UntypedLayer>();
        layer->isLoaded = isLoaded;
        layer->unit = term->unit;
        lambda::Expr*& rest = term->unit->term;
        while (rest && rest->is<lambda::Let>() && (isLoaded || !rest->to<lambda::Let>().body)) {
            const lambda::Let& let = *layer->lets.emplace_back(&rest->to<lambda::Let>());
            for (const lambda::Clause& binding : let.bindings)
                define(*binding.pattern, *layer);
            rest = let.body;
        }
        bool hasTerm = rest != nullptr;
        bool hasLayer = isLoaded || !hasTerm;
        if (!hasTerm) // definitions are checked by lowering any term inside them
            rest = term->unit->make<lambda::Number>(Span{}, Symbol("0"));
        if (hasLayer)
            term->scope.push_back(layer);
        if (!check(*term, file))
            return {};
        return {hasLayer ? layer : nullptr, hasTerm ? term : nullptr};
    }

    // The scope has had its warnings.
    bool check(const Term& term, const SourceFile& file) {
        Diagnostics all;
        term.lowerInScope(all);
        for (const Diagnostic& each : all.all())
            if (each.severity == Severity::Error || each.span.begin >= file.base)
                diagnostics_.report(each.kind, each.span, {}) = each;
        return !diagnostics_.hasErrors();
    }

    Notation notation_;
    Diagnostics& diagnostics_;
};

} // namespace

std::unique_ptr<Language> untypedLanguage(Notation notation, Diagnostics& diagnostics) {
    return std::make_unique<Untyped>(notation, diagnostics);
}

} // namespace lazuli::frontend
