#include "os/console.h"

#include "os/descriptor.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

namespace lazuli::os {
namespace {

bool isScreen(int descriptor) {
    const char* terminal = getenv("TERM");
    return isatty(descriptor) && !(terminal && strcmp(terminal, "dumb") == 0);
}

bool wantsColour(int descriptor) {
    const char* refusal = getenv("NO_COLOR");
    return isScreen(descriptor) && !(refusal && *refusal);
}

} // namespace

bool errorsGoToScreen() {
    return isScreen(STDERR_FILENO);
}

bool resultsMayBeColoured() {
    return wantsColour(STDOUT_FILENO);
}

size_t resultWidth() {
    winsize size = {};
    if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0)
        return 0;
    return size.ws_col > 0 ? size.ws_col : 80; // a terminal need not know its size
}

void reserveStandardStreams() {
    runtime::reserveStandardStreams();
}

OutputFailure::OutputFailure(int error) : runtime_error(std::string("cannot write the output: ") + strerror(error)) {}

bool printResult(std::string_view text) {
    int error = writeAll(STDOUT_FILENO, text);
    if (error && error != EPIPE)
        throw OutputFailure(error);
    return !error;
}

void printRemark(std::string_view text) {
    writeAll(STDERR_FILENO, text);
}

void printDiagnostics(const Diagnostics& diagnostics, const Sources& sources) {
    printRemark(render(diagnostics, sources, wantsColour(STDERR_FILENO)));
}

} // namespace lazuli::os
