// What holds for every command: how it ends.
#include "cli/cli.h"

#include "cli/commands.h"
#include "cli/help.h"
#include "os/console.h"
#include "os/interrupts.h"
#include "support/failure.h"

#include <csignal>

namespace lazuli::cli {
namespace {

// What the shells' completions and the build of the man page ask.
std::optional<std::string> selfDescription(std::span<char*> arguments) {
    std::string_view flag = arguments.size() > 1 ? arguments[1] : "";
    if (flag == "--complete")
        return completions(std::vector<std::string>(arguments.begin() + 2, arguments.end()));
    return flag == "--manual" ? std::optional(manualOfCommands()) : std::nullopt;
}

} // namespace

int main(int count, char** arguments) {
    os::reserveStandardStreams();
    // A write that fails says so itself.
    signal(SIGPIPE, [](int) {});
    signal(SIGXFSZ, [](int) {});
    os::handleInterrupts();
    os::handleFaults();
    try {
        if (std::optional<std::string> text = selfDescription({arguments, size_t(count)})) {
            os::printResult(*text);
            return jobs::Done;
        }
        std::variant<Request, int> parsed = parseArguments(count, arguments);
        return std::holds_alternative<int>(parsed) ? std::get<int>(parsed) : perform(std::get<Request>(parsed));
    } catch (const os::OutputFailure& failure) {
        os::printRemark(std::string("lazuli: error: ") + failure.what() + '\n');
        return jobs::Failed;
    } catch (const Failure& failure) {
        os::printRemark("lazuli: " + describe(jobs::problemOf(failure), flagAdvice) + '\n');
    } catch (const std::bad_alloc&) {
        os::printRemark("lazuli: error: there is not enough memory to compile this program\n");
    } catch (const std::exception& fault) {
        os::printRemark(std::string("lazuli: internal error: ") + fault.what() +
                        "\nThis is a fault in Lazuli, not in your program.\n");
    }
    return jobs::Rejected;
}

} // namespace lazuli::cli
