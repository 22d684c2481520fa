#include "native/link.h"

#include "os/files.h"
#include "os/process.h"
#include "support/failure.h"

#include <fmt/core.h>

extern "C" const char lazuli_runtime_begin[], lazuli_runtime_end[];

namespace lazuli::native {
namespace {

os::Ending runLinker(const std::vector<std::string>& command, const std::string& log) {
    try {
        return os::runCommand(command, log);
    } catch (const Failure& reason) {
        throw Failure(fmt::format("cannot run '{}', which links executables: {}", command[0], reason.what()));
    }
}

} // namespace

std::string linkExecutable(const std::vector<std::string>& objects) {
    os::TemporaryFolder folder;
    std::string executable = folder.path("program");
    std::vector<std::string> command{"cc", "-fno-lto", "-no-pie", "-o", executable};
    auto add = [&](std::string_view bytes) {
        command.push_back(folder.path(fmt::format("{}.o", command.size())));
        os::writeFile(command.back(), bytes);
    };
    for (const std::string& object : objects)
        add(object);
    add({lazuli_runtime_begin, lazuli_runtime_end});
    command.insert(command.end(), {"-Wl,--as-needed", "-lm"});
    if (!runLinker(command, folder.path("log")).succeeded())
        throw Failure("the linker failed:\n" + os::readFile(folder.path("log")));
    return os::readFile(executable);
}

} // namespace lazuli::native
