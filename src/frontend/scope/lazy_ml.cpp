// Lazy ML, a layer at a time. Each declaration is checked once, as a module that sees the exports of those before it,
// just as the library's modules are. Between two texts, only the library is in the environment's scope.
#include "frontend/linking.h"
#include "frontend/scope/language.h"
#include "frontend/scope/type_identity.h"
#include "syntax/lml/lexer.h"
#include "syntax/lml/parse.h"
#include "syntax/lml/printer.h"
#include "types/type_printer.h"

#include <algorithm>

namespace lazuli::frontend {
namespace {

constexpr size_t longestType = 2000;

Span wholeOf(const SourceFile& file) {
    return {file.base, static_cast<uint32_t>(file.base + file.text.size())};
}

struct Checked {
    std::unique_ptr<lml::Unit> unit;
    types::Analysis analysis;
};

struct MlLayer : Layer {
    std::deque<Module> modules; // a loaded file, and all that it includes
    LinkedModules linked;
    std::vector<Checked> declarations;
    types::Bindings bindings;
    std::vector<lml::Identifier> operators;
};

const MlLayer& open(const std::shared_ptr<const Layer>& layer) {
    return static_cast<const MlLayer&>(*layer);
}

void declareOperators(const MlLayer& layer, lml::Lexicon& lexicon) {
    for (const lml::Identifier& declared : layer.operators)
        lexicon.declare(declared.name, declared.fixity);
}

lml::Lexicon lexiconOf(const Scope& scope) {
    lml::Lexicon lexicon;
    for (const auto& layer : scope)
        declareOperators(open(layer), lexicon);
    return lexicon;
}

std::string describe(const types::TypeName& type) {
    types::TypePrinter printer(longestType);
    std::string quoted = printer.quoted(type);
    std::string text = quoted.substr(1, quoted.size() - 2);
    return type.expansion && type.constructors.empty() ? text + " == " + printer.print(type.expansion) : text;
}

void takeOperators(const lml::Unit& unit, MlLayer& layer) {
    for (const lml::Unit::HeaderItem& item : unit.header)
        if (!item.imported)
            layer.operators.push_back(item.declared);
}

// Their operators come too, since a record declares some that no header does.
void bringIntoScope(const types::Bindings& bindings, MlLayer& layer) {
    layer.bindings.add(bindings);
    for (const lml::Identifier& name : types::namesOf(bindings))
        if (!lml::needsNoDeclaration(name.name, name.fixity))
            layer.operators.push_back(name);
}

void define(const types::Bindings& bindings, MlLayer& layer) {
    bringIntoScope(bindings, layer);
    for (const types::TypeName* type : bindings.types)
        layer.defined.push_back({type->identifier.name, describe(*type), true});
    for (const types::Value* value : bindings.values) {
        std::string type = types::TypePrinter(longestType).print(value->type);
        layer.defined.push_back(
            {value->identifier.name, lml::print(value->identifier) + " : " + type, false, !value->isConstructor()});
    }
}

class LazyMl final : public Language {
public:
    LazyMl(Sources& sources, Diagnostics& diagnostics, const Options& options)
        : sources_(sources), diagnostics_(diagnostics), modules_(sources, diagnostics, options),
          environment_(modules_.environment()) {
        modules_.library();
        // A program's own `input` is bound too late for definitions to see it.
        const SourceFile& input = sources.add("<stdlib>/input", "input = $input");
        input_ = check(lml::parseDeclaration(lml::tokenize(input, diagnostics), diagnostics), types::Origin::Library);
        environment_.bind(input_.analysis.exports);
    }

    bool isIncomplete(const std::string& text, const Scope& scope) const override {
        Sources scratch;
        Diagnostics problems;
        const SourceFile& file = scratch.add({}, text);
        lml::parseEntry(lml::tokenize(file, wholeOf(file), lexiconOf(scope), problems), problems);
        return problems.hasErrors() && std::ranges::all_of(problems.all(), [&](const Diagnostic& problem) {
                   bool inComment = problem.kind == DiagnosticKind::Unterminated &&
                                    text.compare(problem.span.begin - file.base, 2, "/*") == 0;
                   return problem.severity == Severity::Warning || inComment || isAboutTheEnd(problem);
               });
    }

    bool isContinuation(std::string_view line) const override {
        using enum lml::TokenKind;
        Sources scratch;
        Diagnostics unseen;
        lml::TokenKind first = lml::tokenize(scratch.add({}, std::string(line)), unseen).front().kind;
        return first == Bars || first == And || first == In || first == Where;
    }

    Reading read(const SourceFile& entry, const Scope& scope) override {
        auto unit = lml::parseEntry(lml::tokenize(entry, wholeOf(entry), lexiconOf(scope), diagnostics_), diagnostics_);
        if (diagnostics_.hasErrors() || (unit->header.empty() && !unit->declaration && !unit->main))
            return {};
        types::Environment::Frame frame(environment_);
        for (const auto& layer : scope)
            environment_.bind(open(layer).bindings);
        if (unit->main)
            return {nullptr, expressionOf(std::move(unit), scope)};
        auto layer = std::make_shared<MlLayer>();
        takeOperators(*unit, *layer);
        if (unit->declaration && !declare(std::move(unit), *layer))
            return {};
        return {layer};
    }

    Reading load(const SourceFile& file, const Scope& scope) override {
        auto layer = std::make_shared<MlLayer>();
        layer->isLoaded = true;
        modules_.forgetFiles();
        if (!checkAndLink(file, scope, *layer))
            return {};
        layer->modules = modules_.forgetFiles();
        identifyImportedTypes(layer->modules, environment_.store);
        if (const FileSystem* files = modules_.options().files)
            for (const auto& earlier : scope)
                identifySharedTypes(layer->modules, open(earlier).modules, *files, environment_.store);

        const Module& main = layer->modules.front();
        types::Bindings imported = main.checked().imported;
        std::erase_if(imported.values, [&](const types::Value* value) {
            return !value->isConstructor() && !layer->linked.selection.values.contains(value);
        });
        takeOperators(*main.unit, *layer);
        bringIntoScope(imported, *layer);
        for (uint32_t included : main.included)
            define(layer->modules[included].checked().exports, *layer);
        define(main.checked().exports, *layer);
        if (!main.unit->main)
            return {layer};
        return takeApart(*main.unit->main, layer, scope);
    }

    std::vector<std::string> builtInNames() override {
        std::vector<std::string> names;
        environment_.values.forEach([&](const types::Value& value) { names.push_back(value.identifier.name.str()); });
        environment_.typeNames.forEach(
            [&](const types::TypeName& type) { names.push_back(type.identifier.name.str()); });
        std::erase_if(names, [](const std::string& name) { return name.starts_with('$'); });
        return names;
    }

private:
    struct MlExpression final : Expression {
        core::Program lower(Use) const override { return language->lower(*this); }
        std::string printParsed() const override { return lml::print(*checked.unit); }

        LazyMl* language = nullptr;
        Scope scope;
        Checked checked;
    };

    Checked check(std::unique_ptr<lml::Unit> unit, types::Origin origin = types::Origin::User) {
        types::Analysis analysis = types::analyse(*unit, origin, environment_, diagnostics_);
        return {std::move(unit), std::move(analysis)};
    }

    bool declare(std::unique_ptr<lml::Unit> unit, MlLayer& layer) {
        const types::Bindings& exports = layer.declarations.emplace_back(check(std::move(unit))).analysis.exports;
        if (diagnostics_.hasErrors())
            return false;
        define(exports, layer);
        environment_.bind(exports);
        return true;
    }

    std::shared_ptr<const Expression> expressionOf(std::unique_ptr<lml::Unit> unit, const Scope& scope) {
        auto expression = std::make_shared<MlExpression>();
        expression->language = this;
        expression->scope = scope;
        expression->checked = check(std::move(unit));
        if (diagnostics_.hasErrors())
            return nullptr;
        types::TypeStore& store = environment_.store;
        const types::Type* type = store.expand(expression->checked.analysis.mainType);
        expression->type = types::TypePrinter(longestType).print(expression->checked.analysis.mainType);
        expression->isString = type->is(types::TypeName::Kind::List) &&
                               store.expand(type->arguments[0])->head == environment_.predefined().charType->head;
        return expression;
    }

    // All that the file includes is linked in, whether or not it is used yet. A file that was loaded earlier may
    // answer an import that no included module does.
    bool checkAndLink(const SourceFile& file, const Scope& scope, MlLayer& layer) {
        if (!modules_.add(file) || !modules_.addTrustedSources() || !modules_.checkAll())
            return false;
        for (uint32_t included : std::vector(modules_.all().front().included))
            if (!modules_.add(*modules_.all()[included].file))
                return false;
        types::Environment::Frame frame(environment_);
        for (const auto& earlier : scope)
            if (earlier->isLoaded)
                environment_.bind(open(earlier).bindings);
        layer.linked = link(modules_, types::Unresolved::ComesFromLibrary, diagnostics_);
        return !diagnostics_.hasErrors();
    }

    // Reads a program's outer declarations again one by one, as if they had been typed, and then what they enclose.
    Reading takeApart(const lml::Expr& program, const std::shared_ptr<MlLayer>& layer, Scope scope) {
        Diagnostics ofTheWhole = std::exchange(diagnostics_, {});
        auto tokensOf = [&](Span part) {
            return lml::tokenize(sources_.fileAt(part.begin), part, lexiconOf({layer}), diagnostics_);
        };
        types::Environment::Frame frame(environment_);
        environment_.bind(layer->bindings);
        const lml::Expr* rest = &program;
        for (; const auto* let = rest->as<lml::Let>(); rest = let->body) {
            auto unit = lml::parseDeclaration(tokensOf(let->declaration->span), diagnostics_);
            if (diagnostics_.hasErrors() || !declare(std::move(unit), *layer))
                return {};
        }
        auto unit = lml::parseUnit(tokensOf(rest->span), diagnostics_);
        scope.push_back(layer);
        auto expression = diagnostics_.hasErrors() ? nullptr : expressionOf(std::move(unit), scope);
        if (!expression)
            return {};
        diagnostics_ = std::move(ofTheWhole);
        return {layer, expression};
    }

    core::Program lower(const MlExpression& expression) {
        core::Lowering lowering(environment_);
        modules_.library().lowerInto(lowering);
        lowering.addLibraryModule(input_.analysis);
        for (const auto& layer : expression.scope) {
            lowerInto(lowering, open(layer).linked);
            for (const Checked& declaration : open(layer).declarations)
                lowering.addModule(declaration.analysis);
        }
        return lowering.finish(expression.checked.analysis);
    }

    Sources& sources_;
    Diagnostics& diagnostics_;
    Modules modules_;
    types::Environment& environment_;
    Checked input_;
};

} // namespace

std::unique_ptr<Language> lazyMl(Sources& sources, Diagnostics& diagnostics, const Options& options) {
    return std::make_unique<LazyMl>(sources, diagnostics, options);
}

} // namespace lazuli::frontend
