// What holds for every command: how it ends.
#include "cli/cli.h"

#include "cli/commands.h"
#include "support/failure.h"
#include "support/interrupts.h"

#include <csignal>
#include <cstdio>

namespace lazuli::cli {

int main(int count, char** arguments) {
    // A write that fails says so itself.
    signal(SIGPIPE, [](int) {});
    signal(SIGXFSZ, [](int) {});
    handleInterrupts();
    try {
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
