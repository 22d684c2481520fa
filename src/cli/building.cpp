#include "cli/building.h"

#include "build/depfile.h"
#include "build/object_file.h"
#include "cli/progress_line.h"
#include "os/console.h"
#include "os/files.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <set>

namespace lazuli::cli {
namespace {

namespace fs = std::filesystem;
using jobs::Done;
using jobs::Rejected;

bool isSameFile(const fs::path& one, const fs::path& other) {
    std::error_code absent;
    return fs::equivalent(one, other, absent) || one.lexically_normal() == other.lexically_normal();
}

void protectSource(const std::string& source, const std::string& output) {
    if (isSameFile(source, output))
        throw Failure(fmt::format("the output would overwrite its own source, '{}'", source));
}

// The line lasts as long as the result.
build::Progress showProgress() {
    return [line = std::make_shared<ProgressLine>("optimising")](size_t done, size_t parts) {
        line->update(fmt::format("generating code: {} of {} done", done, counted(parts, "part")));
    };
}

void linkTo(const std::string& path, const std::vector<std::string>& objects) {
    ProgressLine progress("linking");
    build::writeExecutable(objects, path);
}

size_t countModules(const Input& input, const Request& request) {
    std::set<std::string> modules(request.modules.begin(), request.modules.end());
    modules.insert(request.file);
    for (const std::string& path : input.filesRead())
        if (path.ends_with(".m"))
            modules.insert(path);
    return modules.size();
}

std::vector<std::string> prerequisites(const Input& input, const Request& request) {
    std::vector<std::string> paths;
    if (request.namesFile())
        paths.push_back(request.file);
    for (const std::string& path : input.filesRead())
        if (std::ranges::find(paths, path) == paths.end())
            paths.push_back(path);
    return paths;
}

} // namespace

void protectSources(const Sources& sources, const std::string& output) {
    for (const SourceFile& file : sources.files())
        protectSource(file.path, output);
}

build::WholeProgram compilerFor(const Request& request) {
    return {request.reading, request.noCache ? std::nullopt : build::Cache::ofUser(request.cacheSize), showProgress};
}

void reportCompiling(const build::WholeProgram& compiler, const Input& input, const Request& request) {
    os::printRemark(fmt::format("compiled modules: {}\n", compiler.hasCompiled() ? countModules(input, request) : 0));
}

int buildExecutable(const Request& request) {
    Input input(request);
    std::optional<jobs::Program> program = input.lowerProgramAndReport();
    if (!program)
        return Rejected;
    protectSources(input.sources(), request.output);
    build::WholeProgram compiler = compilerFor(request);
    linkTo(request.output, compiler.objects(std::move(*program), input.sources(), request.settings.backend()));
    if (request.stats)
        reportCompiling(compiler, input, request);
    return Done;
}

int compile(const Request& request) {
    Input input(request);
    std::optional<jobs::Program> program = input.lowerAndReport();
    if (!program)
        return Rejected;

    std::string objectPath = request.output;
    if (objectPath.empty())
        objectPath = fs::path(request.file).replace_extension(".o");
    std::string interfacePath = fs::path(objectPath).replace_extension(".t");
    if (isSameFile(objectPath, interfacePath) || isSameFile(request.depfile, objectPath) ||
        isSameFile(request.depfile, interfacePath))
        throw Failure("the object, the interface and the depfile need three different names");
    protectSources(input.sources(), objectPath);
    protectSources(input.sources(), request.depfile);
    protectSource(request.file, interfacePath); // a module in a cycle may well have read its own old interface

    bool isProgram = !input.isModule();
    std::string interface = isProgram ? "" : input.printInterface().value();
    jobs::BackendOptions backend = request.settings.backend();
    backend.linkage = jobs::Linkage::Separate;
    std::string code = build::compileObjects(std::move(*program), input.sources(), backend, showProgress()).front();
    std::string object = build::encodeObjectFile({std::move(code), isProgram, input.linkSummary().value()});

    // The object is last and newest, so that make never takes it for up to date while the others are not.
    std::deque<os::Draft> drafts;
    if (!request.depfile.empty())
        drafts.emplace_back(request.depfile, build::printDepfile(objectPath, prerequisites(input, request)));
    if (!os::isStream(objectPath) && os::readRegularFile(interfacePath) != interface)
        drafts.emplace_back(interfacePath, interface);
    drafts.emplace_back(objectPath, object);
    for (os::Draft& draft : drafts)
        draft.commit();
    return Done;
}

int link(const Request& request) {
    std::vector<std::string> objects;
    std::vector<std::string> programs;
    std::vector<std::pair<std::string, std::string>> summaries;
    for (const std::string& path : request.objects) {
        protectSource(path, request.output);
        build::ObjectFile object = build::readObjectFile(path);
        if (object.isProgram)
            programs.push_back(path);
        objects.push_back(std::move(object.bytes));
        summaries.emplace_back(path, std::move(object.summary));
    }
    if (programs.empty())
        throw Failure("there is no main program among the objects: every one is a module");
    if (programs.size() > 1)
        throw Failure(fmt::format("there are two main programs, '{}' and '{}'", programs[0], programs[1]));

    Sources sources;
    Diagnostics diagnostics;
    bool consistent = jobs::checkLinkage(summaries, sources, diagnostics);
    os::printDiagnostics(diagnostics, sources);
    if (!consistent)
        return Rejected;
    linkTo(request.output, objects);
    return Done;
}

} // namespace lazuli::cli
