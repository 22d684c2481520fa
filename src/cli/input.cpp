#include "cli/input.h"

#include "cli/progress_line.h"
#include "os/console.h"
#include "os/files.h"
#include "support/limits.h"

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
    : Document(nameOf(request), sourceText(bytesOf(request), request.reading.notation), request.reading,
               request.modules) {
    if (!request.eachLine)
        parse();
}

bool Input::checkAndReport() {
    bool accepted = check();
    os::printDiagnostics(diagnostics(), sources());
    return accepted;
}

std::optional<jobs::Program> Input::lowerAndReport() {
    return report(&Document::lower);
}

std::optional<jobs::Program> Input::lowerProgramAndReport() {
    return report(&Document::lowerProgram);
}

std::optional<jobs::Program> Input::report(std::optional<jobs::Program> (Document::*lowering)()) {
    std::optional<jobs::Program> program;
    {
        ProgressLine progress("checking");
        program = (this->*lowering)();
    }
    os::printDiagnostics(diagnostics(), sources());
    return program;
}

} // namespace lazuli::cli
