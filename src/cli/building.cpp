#include "cli/building.h"

#include "cli/input.h"
#include "cli/progress_line.h"
#include "cli/run_options.h"
#include "driver/cache.h"
#include "driver/depfile.h"
#include "driver/execute.h"
#include "driver/object_file.h"
#include "frontend/linking.h"
#include "os/console.h"
#include "os/files.h"
#include "os/threads.h"
#include "support/failure.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <filesystem>
#include <set>

namespace lazuli::cli {
namespace {

namespace fs = std::filesystem;
using runtime::Done;
using runtime::Rejected;

bool isSameFile(const fs::path& one, const fs::path& other) {
    std::error_code absent;
    return fs::equivalent(one, other, absent) || one.lexically_normal() == other.lexically_normal();
}

void protectSource(const std::string& source, const std::string& output) {
    if (isSameFile(source, output))
        throw Failure(fmt::format("the output would overwrite its own source, '{}'", source));
}

std::vector<std::string> generateCode(core::Program program, const Input& input, const Request& request) {
    ProgressLine progress("optimising");
    return driver::compileObjects(std::move(program), input.sources(), request.backend, [&](size_t done, size_t parts) {
        progress.update(fmt::format("generating code: {} of {} done", done, counted(parts, "part")));
    });
}

void linkTo(const std::string& path, const std::vector<std::string>& objects) {
    ProgressLine progress("linking");
    driver::writeExecutable(objects, path);
}

struct WholeProgram {
    std::vector<std::string> objects;
    size_t compiledModules = 0;

    void printStats() const { fmt::print(stderr, "compiled modules: {}\n", compiledModules); }
};

size_t countModules(const Input& input, const Request& request) {
    std::set<std::string> modules(request.modules.begin(), request.modules.end());
    modules.insert(request.file);
    for (const std::string& path : input.filesRead())
        if (path.ends_with(".m"))
            modules.insert(path);
    return modules.size();
}

// The front end runs every time: it is quick, it finds the sources that make the key, and it repeats the warnings.
std::optional<WholeProgram> compileWholeProgram(const Request& request) {
    Input input(request);
    std::optional<core::Program> program = input.lowerProgramAndReport();
    if (!program)
        return std::nullopt;
    protectSources(input.sources(), request.output);

    std::optional<driver::Cache> cache = request.noCache ? std::nullopt : driver::Cache::ofUser(request.cacheSize);
    std::string key = driver::cacheKey(input.sources(), request.frontend, request.backend);
    if (auto objects = cache ? cache->find(key) : std::nullopt)
        return WholeProgram{std::move(*objects)};
    WholeProgram compiled{generateCode(std::move(*program), input, request), countModules(input, request)};
    if (cache)
        cache->store(key, compiled.objects);
    return compiled;
}

std::optional<mcode::Module> compileForInterpreter(const Request& request) {
    Input input(request);
    std::optional<core::Program> program = input.lowerProgramAndReport();
    if (!program)
        return std::nullopt;
    return driver::compileMcode(std::move(*program), input.sources(), request.backend);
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

int run(const Request& request) {
    RunOptions options(request);
    if (request.reduction.engine == driver::Engine::Interpreter) {
        std::optional<mcode::Module> module;
        os::onDeepStack([&] { module = compileForInterpreter(request); });
        return module ? driver::interpret(*module, options) : Rejected;
    }
    std::optional<WholeProgram> program;
    os::onDeepStack([&] { program = compileWholeProgram(request); });
    if (!program)
        return Rejected;
    int status = driver::runObjects(program->objects, options);
    if (options.stats)
        program->printStats();
    return status;
}

int build(const Request& request) {
    std::optional<WholeProgram> program = compileWholeProgram(request);
    if (!program)
        return Rejected;
    linkTo(request.output, program->objects);
    if (request.running.stats)
        program->printStats();
    return Done;
}

int compile(const Request& request) {
    Input input(request);
    std::optional<core::Program> program = input.lowerAndReport();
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
    std::string object = driver::encodeObjectFile(
        {generateCode(std::move(*program), input, request).front(), isProgram, input.linkSummary().value()});

    // The object is last and newest, so that make never takes it for up to date while the others are not.
    std::deque<os::Draft> drafts;
    if (!request.depfile.empty())
        drafts.emplace_back(request.depfile, driver::printDepfile(objectPath, prerequisites(input, request)));
    if (std::error_code absent; !fs::is_other(objectPath, absent) && os::readRegularFile(interfacePath) != interface)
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
        driver::ObjectFile object = driver::readObjectFile(path);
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
    bool consistent = frontend::checkLinkage(summaries, sources, diagnostics);
    os::printDiagnostics(diagnostics, sources);
    if (!consistent)
        return Rejected;
    linkTo(request.output, objects);
    return Done;
}

} // namespace lazuli::cli
