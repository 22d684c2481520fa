#include "repl/terminal/output.h"

#include "os/console.h"

#include <cstdio>

namespace lazuli::repl {

void say(std::string_view text) {
    if (!os::printResult(text))
        throw Departure();
}

void remark(std::string_view line) {
    std::string text = std::string(line) + '\n';
    fwrite(text.data(), 1, text.size(), stderr);
}

void complain(std::string_view problem) {
    remark("error: " + std::string(problem));
}

} // namespace lazuli::repl
