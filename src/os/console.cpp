#include "os/console.h"

#include "support/failure.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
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

bool printResult(std::string_view text) {
    bool written = fwrite(text.data(), 1, text.size(), stdout) == text.size() && fflush(stdout) == 0;
    if (!written && errno != EPIPE)
        throw Failure(std::string("cannot write the output: ") + strerror(errno));
    return written;
}

void printDiagnostics(const Diagnostics& diagnostics, const Sources& sources) {
    std::string text = render(diagnostics, sources, wantsColour(STDERR_FILENO));
    fwrite(text.data(), 1, text.size(), stderr);
}

} // namespace lazuli::os
