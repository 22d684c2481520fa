#include "cli/input.h"

#include "cli/console.h"
#include "cli/progress_line.h"
#include "support/files.h"

namespace lazuli::cli {

Input::Input(const Request& request) : frontend(sources, diagnostics, request.frontend) {
    if (request.text)
        parsed = frontend.parse(sources.add("<expression>", *request.text));
    else if (request.file == "-")
        parsed = frontend.parse(sources.add("<stdin>", readStandardInput()));
    else
        parsed = frontend.parse(sources.add(request.file, readFile(request.file)));
    for (const std::string& module : request.modules)
        parsed = parsed && frontend.parse(sources.add(module, readFile(module)));
}

bool Input::checkAndReport() {
    bool accepted = parsed && frontend.check();
    printDiagnostics(diagnostics, sources);
    return accepted;
}

std::optional<core::Program> Input::lowerAndReport() {
    std::optional<core::Program> program;
    if (ProgressLine progress("checking"); parsed && frontend.check())
        program.emplace(frontend.lower());
    printDiagnostics(diagnostics, sources);
    if (diagnostics.hasErrors())
        return std::nullopt;
    return program;
}

} // namespace lazuli::cli
