// What holds for every command: how it ends.
#include "cli/cli.h"

#include "cli/commands.h"
#include "cli/help.h"
#include "os/console.h"
#include "os/interrupts.h"
#include "support/failure.h"

#include <fcntl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>

namespace lazuli::cli {
namespace {

// A closed standard stream would give its number to the next file that is opened. So each gets a stand-in, opened the
// wrong way round, on which reading or writing fails as it would have.
void reserveStandardStreams() {
    for (int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

// What the shells' completions and the build of the man page ask.
std::optional<std::string> selfDescription(std::span<char*> arguments) {
    std::string_view flag = arguments.size() > 1 ? arguments[1] : "";
    if (flag == "--complete")
        return completions(std::vector<std::string>(arguments.begin() + 2, arguments.end()));
    return flag == "--manual" ? std::optional(manualOfCommands()) : std::nullopt;
}

} // namespace

int main(int count, char** arguments) {
    reserveStandardStreams();
    // A write that fails says so itself.
    signal(SIGPIPE, [](int) {});
    signal(SIGXFSZ, [](int) {});
    os::handleInterrupts();
    os::handleFaults();
    try {
        if (std::optional<std::string> text = selfDescription({arguments, size_t(count)})) {
            os::printResult(*text);
            return runtime::Done;
        }
        std::variant<Request, int> parsed = parseArguments(count, arguments);
        return std::holds_alternative<int>(parsed) ? std::get<int>(parsed) : perform(std::get<Request>(parsed));
    } catch (const Failure& failure) {
        fprintf(stderr, "lazuli: error: %s\n", failure.what());
    } catch (const std::bad_alloc&) {
        fprintf(stderr, "lazuli: error: there is not enough memory to compile this program\n");
    } catch (const std::exception& fault) {
        fprintf(stderr, "lazuli: internal error: %s\nThis is a fault in Lazuli, not in your program.\n", fault.what());
    }
    return runtime::Rejected;
}

} // namespace lazuli::cli
