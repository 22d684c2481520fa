#include "cli/console.h"

#include "support/failure.h"

#include <unistd.h>

#include <cstdio>
#include <cstring>

namespace lazuli::cli {
namespace {

bool wantsColour() {
    const char* refusal = getenv("NO_COLOR");
    return errorsGoToScreen() && !(refusal && *refusal);
}

} // namespace

bool errorsGoToScreen() {
    const char* terminal = getenv("TERM");
    return isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
}

void printResult(std::string_view text) {
    bool written = fwrite(text.data(), 1, text.size(), stdout) == text.size() && fflush(stdout) == 0;
    if (!written && errno != EPIPE)
        throw Failure(std::string("cannot write the output: ") + strerror(errno));
}

void printDiagnostics(const Diagnostics& diagnostics, const Sources& sources) {
    std::string text = render(diagnostics, sources, wantsColour());
    fwrite(text.data(), 1, text.size(), stderr);
}

} // namespace lazuli::cli
