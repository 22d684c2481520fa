#include "frontend/document.h"

#include "core/lower/untyped.h"
#include "frontend/linking.h"
#include "support/failure.h"
#include "syntax/lambda/lexer.h"
#include "syntax/lambda/parse.h"
#include "syntax/lambda/printer.h"
#include "syntax/lml/lexer.h"
#include "syntax/lml/printer.h"
#include "types/summary.h"
#include "types/type_printer.h"

#include <algorithm>
#include <set>

namespace lazuli::frontend {
namespace {

constexpr size_t shortProgram = 1000;

// Whether a stage succeeded, once it has run.
using Verdict = std::optional<bool>;

template <typename Stage>
bool once(Verdict& verdict, const Stage& stage) {
    if (!verdict)
        verdict = stage();
    return *verdict;
}

} // namespace

// What has been made of the present text.
struct Document::Progress {
    const SourceFile& main;
    Verdict parsed, checked, linked;
    LinkedModules linkedModules;
    std::unique_ptr<lambda::Unit> term;
    std::optional<core::Program> loweredTerm; // an untyped term is checked by lowering it
};

Document::Document(std::string name, std::string text, Options options, std::vector<std::string> modulePaths)
    : notation_(options.notation), modulePaths_(std::move(modulePaths)),
      file_(&sources_.add(std::move(name), std::move(text))) {
    if (isTyped(notation_))
        modules_ = std::make_unique<Modules>(sources_, diagnostics_, std::move(options));
    startWith(*file_);
}

Document::~Document() = default;

void Document::startWith(const SourceFile& main) {
    diagnostics_ = {};
    progress_ = std::make_unique<Progress>(main);
    if (modules_)
        modules_->forgetFiles();
}

void Document::replaceText(std::string text) {
    file_ = &sources_.add(file_->path, std::move(text));
    linesTaken_ = 0;
    startWith(*file_);
}

std::optional<uint32_t> Document::takeNextLine() {
    while (linesTaken_ < file_->lineStarts.size()) {
        ++linesTaken_;
        const SourceFile& line = sources_.addExcerpt(file_->path, std::string(file_->line(linesTaken_)), linesTaken_);
        if (isBlank(line))
            continue;
        startWith(line);
        parse();
        return linesTaken_;
    }
    return std::nullopt;
}

bool Document::isBlank(const SourceFile& text) const {
    Diagnostics unseen;
    size_t tokens = modules_ ? lml::tokenize(text, unseen).size() : lambda::tokenize(text, notation_, unseen).size();
    return tokens == 1 && !unseen.hasErrors();
}

bool Document::parse() {
    return once(progress_->parsed, [&] {
        if (modules_)
            return parseModules();
        progress_->term = lambda::parse(progress_->main, notation_, diagnostics_);
        return progress_->term != nullptr;
    });
}

bool Document::parseModules() {
    return modules_->add(progress_->main) &&
           std::ranges::all_of(modulePaths_, [&](const std::string& path) { return modules_->add(path); });
}

bool Document::check() {
    return parse() && once(progress_->checked, [&] {
               if (modules_)
                   return checkModules();
               progress_->loweredTerm = core::lowerUntyped(*progress_->term, diagnostics_);
               return !diagnostics_.hasErrors();
           });
}

bool Document::checkModules() {
    if (modules_->options().quickStart)
        tryBasicLibrary();
    if (modules_->checkAll())
        link(*modules_, types::Unresolved::Stays, diagnostics_);
    return !diagnostics_.hasErrors();
}

// Checking the library is most of the time that a short program takes, and such a program seldom needs all of it.
void Document::tryBasicLibrary() {
    const std::string& text = progress_->main.text;
    if (modules_->all().size() > 1 || text.size() > shortProgram || isModule() ||
        text.find("import") != std::string::npos || text.find("include") != std::string::npos)
        return;
    modules_->libraryExtent = Library::Extent::Basics;
    if (modules_->checkAll())
        return;
    diagnostics_ = {};
    modules_->forgetFiles();
    modules_->libraryExtent = Library::Extent::Whole;
    modules_->add(progress_->main);
}

// Checking leaves open the imports that a trusted interface answers. Here their sources are read too.
bool Document::linkModules() {
    bool separate = modules_->options().separate;
    if (!separate && !(modules_->addTrustedSources() && modules_->checkAll()))
        return false;
    auto unresolved = separate || isModule() ? types::Unresolved::Stays : types::Unresolved::ComesFromLibrary;
    progress_->linkedModules = link(*modules_, unresolved, diagnostics_);
    return !diagnostics_.hasErrors();
}

std::optional<core::Program> Document::lower() {
    if (!check())
        return std::nullopt;
    if (!modules_) {
        if (progress_->loweredTerm)
            return std::exchange(progress_->loweredTerm, std::nullopt);
        Diagnostics reportedBefore;
        return core::lowerUntyped(*progress_->term, reportedBefore);
    }
    if (!once(progress_->linked, [&] { return linkModules(); }))
        return std::nullopt;
    core::Lowering lowering(modules_->environment());
    modules_->library().lowerInto(lowering);
    lowerInto(lowering, progress_->linkedModules);
    return lowering.finish(modules_->all().front().checked());
}

std::optional<core::Program> Document::lowerProgram() {
    if (isModule())
        throw Failure("this is a module, which has no value to compute; a program ends with an expression");
    return lower();
}

bool Document::isModule() {
    return modules_ && parse() && modules_->all().front().unit->declaration;
}

std::string_view Document::embeddedInput() {
    return !modules_ && parse() ? progress_->term->rest : std::string_view();
}

std::optional<std::pair<Span, std::string>> Document::typeAt(size_t byte) {
    check();
    if (!modules_ || !modules_->all().front().analysis)
        return std::nullopt;
    size_t offset = progress_->main.base + byte;
    Span least{0, UINT32_MAX};
    const types::Type* found = nullptr;
    // Of two notes for one expression, the later is what it has and the earlier what was wanted.
    for (auto [span, type] : modules_->all().front().checked().typed) {
        span = span.known() ? sources_.written(span) : span;
        if (span.begin <= offset && offset < span.end && span.end - span.begin <= least.end - least.begin)
            least = span, found = type;
    }
    return found ? std::optional(std::pair(least, types::TypePrinter().print(found))) : std::nullopt;
}

std::optional<std::string> Document::printParsed() {
    if (!parse())
        return std::nullopt;
    return modules_ ? lml::print(*modules_->all().front().unit) : lambda::print(*progress_->term);
}

std::optional<std::string> Document::printTypes() {
    if (!hasTypes())
        return std::nullopt;
    return types::printTypes(modules_->all().front().checked());
}

std::optional<std::string> Document::printInterface() {
    if (!hasTypes())
        return std::nullopt;
    return types::printInterface(modules_->all().front().checked(), modules_->environment().store);
}

std::optional<std::string> Document::linkSummary() {
    if (!hasTypes())
        return std::nullopt;
    const Module& main = modules_->all().front();
    return types::writeSummary(types::linkableOf(main.file->path, main.checked()), modules_->environment().store);
}

std::vector<std::string> Document::filesRead() const {
    if (!modules_)
        return {};
    std::set<std::string> paths;
    for (const Module& module : modules_->all()) {
        if (module.wantedAt.known())
            paths.insert(module.file->path);
        if (module.preprocessed)
            for (const preprocess::Inclusion& inclusion : module.preprocessed->inclusions)
                if (!inclusion.gap)
                    paths.insert(inclusion.path);
    }
    return {paths.begin(), paths.end()};
}

} // namespace lazuli::frontend
