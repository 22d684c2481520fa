#include "repl/work/child.h"

#include "jobs/problem.h"
#include "jobs/settings.h"
#include "os/console.h"
#include "os/host.h"
#include "os/shared.h"
#include "repl/terminal/output.h"
#include "repl/terminal/signals.h"
#include "repl/terminal/terminal_mode.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <cstring>

namespace lazuli::repl {
namespace {

using jobs::File, jobs::StandardError, jobs::StandardInput, jobs::StandardOutput;

// What the loop has to know of a child's output, even if the child is killed.
struct Printing {
    bool lineIsOpen = false;
    bool hasComplained = false;
    int error = 0; // of a write to standard output
};

bool streamsAreOne() {
    struct stat out = {}, errors = {};
    return fstat(STDOUT_FILENO, &out) == 0 && fstat(STDERR_FILENO, &errors) == 0 && out.st_dev == errors.st_dev &&
           out.st_ino == errors.st_ino;
}

class ChildHost final : public jobs::RelayHost {
public:
    ChildHost(Host& process, Printing& printing) : RelayHost(process), printing_(printing) {}

    ptrdiff_t write(File file, std::string_view bytes) override {
        if (file == StandardError && printing_.lineIsOpen && streamsAreOne_)
            write(StandardOutput, "\n");
        ptrdiff_t count = RelayHost::write(file, bytes);
        printing_.hasComplained |= file == StandardError;
        if (file == StandardOutput && count > 0)
            printing_.lineIsOpen = bytes[count - 1] != '\n';
        else if (file == StandardOutput && count != -EAGAIN)
            printing_.error = int(-count);
        return count;
    }

    ptrdiff_t read(File file, std::span<char> room) override { return isEmpty(file) ? 0 : RelayHost::read(file, room); }
    bool awaitInput(File file, int milliseconds) override {
        return isEmpty(file) || RelayHost::awaitInput(file, milliseconds);
    }

private:
    bool isEmpty(File file) const { return file == StandardInput && !hasTerminal_; }

    Printing& printing_;
    bool streamsAreOne_ = streamsAreOne();
    bool hasTerminal_ = isatty(STDIN_FILENO);
};

std::string editorCommand() {
    for (const char* variable : {"VISUAL", "EDITOR"})
        if (const char* command = getenv(variable); command && *command)
            return command;
    return "vi";
}

} // namespace

std::optional<std::string> complaintOf(const std::function<void()>& work) {
    try {
        work();
        return std::nullopt;
    } catch (const Failure& failure) {
        return describe(jobs::problemOf(failure), loopAdvice);
    } catch (const std::bad_alloc&) {
        return "error: there is not enough memory";
    } catch (const std::logic_error& fault) {
        return fmt::format("internal error: {}\nThis is a fault in Lazuli, not in your program.", fault.what());
    }
}

void runInChild(const std::function<int(jobs::Host&)>& work) {
    SignalWatch signals;
    TerminalMode mode;
    os::Shared<Printing> printing;
    os::Child child([&] {
        releaseSignals();
        os::ProcessHost process;
        ChildHost host(process, *printing);
        int status = jobs::Rejected;
        if (std::optional<std::string> complaint = complaintOf([&] { status = work(host); }))
            jobs::writeAll(host, StandardError, *complaint + '\n');
        return status;
    });
    bool interrupted = false;
    for (; signals.await(child.descriptor()) == SIGINT; interrupted = true)
        child.signal(SIGINT);
    os::Ending ending = child.wait();

    if (printing->error == EPIPE)
        throw Departure();
    if (printing->error && printing->hasComplained)
        throw Departure{jobs::Failed};
    if (printing->error)
        throw os::OutputFailure(printing->error);
    if (printing->lineIsOpen || (interrupted && echoesInterrupt()))
        say("\n");
    if (ending.signal != 0 || ending.status == jobs::Interrupted)
        reportEnding(ending);
    else if (ending.status != jobs::Done && !printing->hasComplained)
        remark(fmt::format("the program exited with status {}", ending.status));
}

void reportEnding(const os::Ending& ending) {
    if (ending.status == jobs::Interrupted)
        remark("interrupted");
    else
        complain(fmt::format("the evaluation was ended by {}{}", ending.signal ? "a signal: " : "", ending.describe()));
}

void runEditor(const std::string& path) {
    TerminalMode mode;
    std::string command = editorCommand();
    os::Ending ending = os::runOnTerminal({"/bin/sh", "-c", command + " \"$@\"", "sh", path});
    SignalWatch().take(); // Ctrl-C was for the editor
    if (!ending.succeeded())
        throw Failure(
            fmt::format("the editor '{}' failed, so nothing was changed; $VISUAL or $EDITOR names it", command));
}

} // namespace lazuli::repl
