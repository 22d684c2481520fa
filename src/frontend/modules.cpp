#include "frontend/modules.h"

#include "support/failure.h"
#include "support/graph.h"
#include "syntax/lml/lexer.h"
#include "syntax/lml/parse.h"
#include "syntax/source_text.h"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

namespace lazuli::frontend {
namespace {

// The `x.m` or `x.lml` beside an `x.t`.
std::optional<std::string> sourceBeside(const FileSystem& files, const std::string& interface) {
    if (interface.ends_with(".t"))
        for (const char* extension : {".m", ".lml"})
            if (std::string source = std::filesystem::path(interface).replace_extension(extension);
                files.exists(source))
                return source;
    return std::nullopt;
}

} // namespace

Modules::Modules(Sources& sources, Diagnostics& diagnostics, Options options)
    : sources_(sources), diagnostics_(diagnostics), options_(std::move(options)) {
    auto inferred = [this](const std::string& path) {
        return !(trusting() && files().exists(path)) && sourceBeside(files(), path);
    };
    preprocessing_ = {options_.files, options_.includeFolders, options_.defines, inferred};
}

const Library& Modules::library() {
    library_.load(libraryExtent, sources_, environment_, diagnostics_);
    return library_;
}

bool Modules::add(const SourceFile& file) {
    bool first = modules_.empty();
    Module& module = modules_[enrol(file, {})];
    module.named = true;
    return parseNewModules() && (first || requireModule(module, *module.unit));
}

bool Modules::add(const std::string& path) {
    if (!options_.files)
        throw Failure(fmt::format("cannot read '{}': there are no files here", path));
    return add(sources_.add(path, readSource(files(), path, Notation::Lml)));
}

bool Modules::addTrustedSources() {
    for (size_t next = 0; next < modules_.size();) {
        Module& module = modules_[next++];
        if (next > 1 && !requireModule(module, *module.unit))
            return false;
        if (!module.preprocessed)
            continue;
        for (const preprocess::Inclusion& inclusion : module.preprocessed->inclusions)
            if (std::optional<uint32_t> source = inclusion.gap ? std::nullopt : sourceOf(inclusion))
                module.included.push_back(*source);
        if (!parseNewModules())
            return false;
    }
    return true;
}

bool Modules::checkAll() {
    return std::ranges::all_of(modules_, [&](Module& module) { return check(module); });
}

std::deque<Module> Modules::forgetFiles() {
    byRealPath_.clear();
    discovered_ = 0;
    return std::exchange(modules_, {});
}

uint32_t Modules::enrol(const SourceFile& file, Span wantedAt) {
    auto [entry, fresh] =
        byRealPath_.try_emplace(options_.files ? files().realPath(file.path) : file.path, modules_.size());
    if (fresh)
        modules_.push_back({&file, entry->second, false, wantedAt});
    return entry->second;
}

std::optional<uint32_t> Modules::sourceOf(const preprocess::Inclusion& interface) {
    std::optional<std::string> path = sourceBeside(files(), interface.path);
    if (!path)
        return std::nullopt;
    if (auto known = byRealPath_.find(files().realPath(*path)); known != byRealPath_.end())
        return known->second;
    try {
        return enrol(sources_.add(*path, readSource(files(), *path, Notation::Lml)), interface.span);
    } catch (const Failure& failure) {
        diagnostics_.report(DiagnosticKind::UnreadableFile, interface.span, failure.what());
        return std::nullopt;
    }
}

bool Modules::discover(Module& module) {
    if (!preprocess::isNeeded(module.file->text, preprocessing_))
        return true;
    module.preprocessed = preprocess::run(*module.file, preprocessing_, sources_, diagnostics_);
    if (!module.preprocessed)
        return false;
    for (const preprocess::Inclusion& inclusion : module.preprocessed->inclusions) {
        if (!inclusion.gap)
            continue;
        std::optional<uint32_t> supplier = sourceOf(inclusion);
        if (!supplier && !diagnostics_.hasErrors())
            throw Failure(fmt::format("the source of '{}' was removed while it was being read", inclusion.path));
        if (!supplier)
            return false;
        module.suppliers.push_back(*supplier);
    }
    module.included = module.suppliers;
    return true;
}

bool Modules::parseNewModules() {
    size_t known = discovered_;
    while (discovered_ < modules_.size() && !diagnostics_.hasErrors())
        discover(modules_[discovered_++]);
    if (diagnostics_.hasErrors() || discovered_ == known)
        return !diagnostics_.hasErrors();

    std::vector<std::vector<uint32_t>> includes(modules_.size());
    std::ranges::transform(modules_, includes.begin(), &Module::suppliers);
    for (const std::vector<uint32_t>& component : stronglyConnectedComponents(includes)) {
        if (component.front() < known)
            continue;
        bool cyclic = false;
        for (uint32_t member : component) {
            for (uint32_t supplier : includes[member]) {
                if (std::ranges::binary_search(component, supplier))
                    cyclic = true;
                else if (!supplyInterface(modules_[supplier]))
                    return false;
            }
        }
        if (cyclic && !inferTogether(component))
            return false;
        for (uint32_t member : component)
            modules_[member].unit = parse(modules_[member], diagnostics_);
        if (diagnostics_.hasErrors())
            return false;
    }
    return true;
}

// The preprocessed text, with whatever is known so far of the interfaces that belong in it.
const SourceFile& Modules::textOf(const Module& module) {
    if (!module.preprocessed)
        return *module.file;
    const auto& [text, inclusions] = *module.preprocessed;
    preprocess::TracedText whole;
    size_t copied = 0;
    auto supplier = module.suppliers.begin();
    for (const preprocess::Inclusion& inclusion : inclusions) {
        if (!inclusion.gap)
            continue;
        whole.append(text, copied, *inclusion.gap);
        copied = *inclusion.gap;
        if (const auto& interface = modules_[*supplier++].interface)
            for (const auto& [line, definition] : *interface)
                whole.append(line, {.standsFor = definition.known() ? sources_.written(definition) : inclusion.span});
    }
    whole.append(text, copied, text.size());
    return sources_.addDerived(module.file->path, std::move(whole.text), std::move(whole.origins));
}

std::unique_ptr<lml::Unit> Modules::parse(const Module& module, Diagnostics& diagnostics) {
    return lml::parseUnit(lml::tokenize(textOf(module), diagnostics), diagnostics);
}

bool Modules::requireModule(const Module& module, const lml::Unit& unit) {
    if (!unit.main)
        return true;
    diagnostics_
        .report(DiagnosticKind::NotAModule, module.wantedAt.known() ? module.wantedAt : unit.main->span,
                fmt::format("`{}` is a program, where a module is needed", module.file->path))
        .suggest("a module is written `module ... end`, and only the main file ends with an expression");
    return false;
}

// A module's warnings are left for when it is itself compiled.
bool Modules::check(Module& module) {
    library();
    if (module.analysis || diagnostics_.hasErrors())
        return !diagnostics_.hasErrors();
    // An inferred interface expands synonyms, which a trusted one beside it may mention by name.
    std::vector<types::TypeName*> background;
    for (uint32_t supplier : module.suppliers)
        if (const auto& analysis = modules_[supplier].analysis; analysis && trusting())
            std::ranges::copy(analysis->importedSynonyms, std::back_inserter(background));
    auto analyse = [&](Diagnostics& diagnostics) {
        module.analysis = types::analyse(*module.unit, types::Origin::User, environment_, diagnostics, background);
    };
    if (options_.separate && module.index > 0)
        return withoutWarnings(analyse);
    analyse(diagnostics_);
    return !diagnostics_.hasErrors();
}

bool Modules::supplyInterface(Module& module) {
    if (!module.interface && requireModule(module, *module.unit) && check(module))
        module.interface = types::interfaceOf(*module.analysis, environment_.store);
    return module.interface.has_value();
}

// What `work` reports is kept only if there is an error among it.
bool Modules::withoutWarnings(const std::function<void(Diagnostics&)>& work) {
    Diagnostics trial = diagnostics_;
    work(trial);
    if (trial.hasErrors())
        diagnostics_ = std::move(trial);
    return !diagnostics_.hasErrors();
}

} // namespace lazuli::frontend
