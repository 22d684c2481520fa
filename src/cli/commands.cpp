#include "cli/commands.h"

#include "cli/console.h"
#include "cli/json.h"
#include "driver/execute.h"
#include "driver/frontend.h"
#include "support/failure.h"
#include "support/files.h"
#include "support/threads.h"

#include <algorithm>
#include <filesystem>

namespace lazuli::cli {
namespace {

using runtime::Done;
using runtime::Rejected;

// The source that a request names, on its way through the front end.
struct Input {
    explicit Input(const Request& request) : frontend(sources, diagnostics, request.frontend) {
        if (request.text)
            parsed = frontend.parse(sources.add("<expression>", *request.text));
        else if (request.file == "-")
            parsed = frontend.parse(sources.add("<stdin>", readStandardInput()));
        else
            parsed = frontend.parse(sources.add(request.file, readFile(request.file)));
        for (const std::string& module : request.modules)
            parsed = parsed && frontend.parse(sources.add(module, readFile(module)));
    }

    bool checkAndReport() {
        bool accepted = parsed && frontend.check();
        printDiagnostics(diagnostics, sources);
        return accepted;
    }

    Sources sources;
    Diagnostics diagnostics;
    driver::Frontend frontend;
    bool parsed = false;
};

// Nothing if the program was rejected.
std::vector<std::string> compileProgram(const Request& request) {
    Input input(request);
    if (!input.checkAndReport())
        return {};
    if (input.frontend.isModule())
        throw Failure("this is a module, which has no value to compute; a program ends with an expression");
    return driver::compileObjects(input.frontend.lower(), input.sources, request.backend);
}

int run(const Request& request) {
    std::vector<std::string> objects;
    onDeepStack([&] { objects = compileProgram(request); });
    if (objects.empty())
        return Rejected;
    std::vector<const char*> arguments;
    arguments.reserve(request.programArguments.size() + 1);
    for (const std::string& argument : request.programArguments)
        arguments.push_back(argument.c_str());
    arguments.push_back(nullptr);
    runtime::Options options = request.running;
    options.programName = request.text ? "-e" : request.file.c_str();
    options.arguments = arguments.data();
    return driver::runObjects(objects, options);
}

int build(const Request& request) {
    if (std::error_code absent; std::filesystem::equivalent(request.file, request.output, absent))
        throw Failure("the executable would overwrite its own source, '" + request.file + "'");
    std::vector<std::string> objects = compileProgram(request);
    if (objects.empty())
        return Rejected;
    driver::writeExecutable(objects, request.output);
    return Done;
}

int check(const Request& request) {
    Input input(request);
    bool accepted = request.json ? input.parsed && input.frontend.check() : input.checkAndReport();
    std::optional<std::string> interface;
    if (accepted && request.interface)
        interface = input.frontend.printInterface();
    printResult(request.json ? checkAsJson(input.diagnostics, input.sources, interface) : interface.value_or(""));
    return accepted ? Done : Rejected;
}

int show(const Request& request) {
    std::vector<std::string> stages = driver::backendStages(request.backend);
    stages.insert(stages.begin(), {"parsed", "types"});
    if (request.stage == "list") {
        for (const std::string& stage : stages)
            printResult(stage + '\n');
        return Done;
    }
    if (std::ranges::find(stages, request.stage) == stages.end())
        throw Failure("there is no stage '" + request.stage + "'; --stage list names them");

    Input input(request);
    if (request.stage == "parsed" && input.parsed)
        printResult(input.frontend.printParsed());
    else if (!input.checkAndReport())
        return Rejected;
    else if (request.stage == "types")
        printResult(input.frontend.printTypes());
    else
        printResult(driver::printStage(input.frontend.lower(), input.sources, request.backend, request.stage));
    return Done;
}

int deeply(int (*command)(const Request&), const Request& request) {
    int status = Done;
    onDeepStack([&] { status = command(request); });
    return status;
}

} // namespace

int perform(const Request& request) {
    switch (request.command) {
    case Command::Run: return run(request);
    case Command::Build: return deeply(build, request);
    case Command::Check: return deeply(check, request);
    case Command::Show: return deeply(show, request);
    }
    return Rejected;
}

} // namespace lazuli::cli
