// The kernel's half of the confinement, which no program in the language can reach.
#include "os/files.h"
#include "server/confinement.h"

#include <fcntl.h>
#include <gtest/gtest.h>
#include <sys/socket.h>
#include <sys/stat.h>

#include <csignal>
#include <thread>

namespace lazuli::server {
namespace {

// Says what was not as it should be.
[[noreturn]] void tryEverything(const std::string& file, const std::string& absent) {
    std::string entry = "KEPT_FROM_JOBS=1";
    putenv(entry.data());
    int opened = open(file.c_str(), O_RDONLY);
    pid_t test = getppid();
    confine(STDERR_FILENO);

    auto expect = [](bool holds, const char* what) { holds || fputs(what, stderr); };
    auto refused = [](long result) { return result < 0 && errno == EPERM; };
    struct stat status = {};
    char byte = 0;
    char* nothing[] = {nullptr};
    expect(!getenv("KEPT_FROM_JOBS") && entry.find_first_not_of('\0') == entry.npos, "environment ");
    expect(read(opened, &byte, 1) < 0, "descriptor ");
    expect(refused(open(file.c_str(), O_RDONLY)), "read ");
    expect(refused(creat(absent.c_str(), 0600)), "create ");
    expect(refused(stat(file.c_str(), &status)), "stat ");
    expect(refused(rename(file.c_str(), absent.c_str())), "rename ");
    expect(refused(unlink(file.c_str())), "unlink ");
    expect(refused(execve(absent.c_str(), nothing, nothing)), "execute ");
    expect(refused(socket(AF_INET, SOCK_STREAM, 0)), "socket ");
    expect(refused(kill(test, 0)) && refused(tgkill(test, test, 0)), "signal ");
    expect(refused(fork()), "fork ");
    std::thread([] { fputs("threads work", stderr); }).join();
    _exit(0);
}

TEST(Confinement, TheKernelRefusesAllButComputing) {
    if (!kernelCanConfine())
        GTEST_SKIP() << "the kernel has no seccomp filters";
    os::TemporaryFolder folder;
    os::writeFile(folder.path("file"), "text");
    EXPECT_EXIT(tryEverything(folder.path("file"), folder.path("absent")), testing::ExitedWithCode(0),
                "^threads work$");
}

} // namespace
} // namespace lazuli::server
