#include "cli/input.h"

#include "cli/progress_line.h"
#include "os/console.h"
#include "os/files.h"
#include "support/limits.h"
#include "syntax/source_text.h"

namespace lazuli::cli {
namespace {

std::string nameOf(const Request& request) {
    return request.text ? "<expression>" : request.file == "-" ? "<stdin>" : request.file;
}

std::string bytesOf(const Request& request) {
    if (request.text)
        return *request.text;
    return request.file == "-" ? os::readStandardInput(limits::sourceBytes)
                               : os::readFile(request.file, limits::sourceBytes);
}

} // namespace

Input::Input(const Request& request)
    : Document(nameOf(request), sourceText(bytesOf(request), request.frontend.notation), request.frontend,
               request.modules) {
    if (!request.eachLine)
        parse();
}

bool Input::checkAndReport() {
    bool accepted = check();
    os::printDiagnostics(diagnostics(), sources());
    return accepted;
}

std::optional<core::Program> Input::lowerAndReport() {
    return report(&Document::lower);
}

std::optional<core::Program> Input::lowerProgramAndReport() {
    return report(&Document::lowerProgram);
}

std::optional<core::Program> Input::report(std::optional<core::Program> (Document::*lowering)()) {
    std::optional<core::Program> program;
    {
        ProgressLine progress("checking");
        program = (this->*lowering)();
    }
    os::printDiagnostics(diagnostics(), sources());
    return program;
}

} // namespace lazuli::cli
