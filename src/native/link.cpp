#include "native/link.h"

#include "support/failure.h"
#include "support/files.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstring>

extern "C" const char lazuli_runtime_begin[], lazuli_runtime_end[];

namespace lazuli::native {
namespace {

// Returns whether the command succeeded; all that it prints goes to `log`.
bool runCommand(std::vector<std::string> command, const std::string& log) {
    std::vector<char*> arguments;
    arguments.reserve(command.size() + 1);
    for (std::string& word : command)
        arguments.push_back(word.data());
    arguments.push_back(nullptr);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT, 0600);
    posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
    pid_t child = 0;
    int error = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (error != 0)
        throw Failure(fmt::format("cannot run '{}', which links executables: {}", command[0], strerror(error)));
    int status = 0;
    while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
    }
    return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

} // namespace

std::string linkExecutable(const std::vector<std::string>& objects) {
    TemporaryFolder folder;
    std::string executable = folder.path("program");
    std::vector<std::string> command{"cc", "-fno-lto", "-no-pie", "-o", executable};
    auto add = [&](std::string_view bytes) {
        command.push_back(folder.path(fmt::format("{}.o", command.size())));
        writeFile(command.back(), bytes);
    };
    for (const std::string& object : objects)
        add(object);
    add({lazuli_runtime_begin, lazuli_runtime_end});
    command.insert(command.end(), {"-Wl,--as-needed", "-lm"});
    if (!runCommand(std::move(command), folder.path("log")))
        throw Failure("the linker failed:\n" + readFile(folder.path("log")));
    return readFile(executable);
}

} // namespace lazuli::native
