#include "server/confinement.h"

#include "build/compiler.h"
#include "jobs/settings.h"
#include "support/failure.h"

#include <fcntl.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstring>

#if __has_feature(address_sanitizer)
#include <sanitizer/common_interface_defs.h>
#endif

namespace lazuli::server {
namespace {

// clang-format off
constexpr int harmlessCalls[] = {
    // Memory
    SCMP_SYS(brk), SCMP_SYS(mmap), SCMP_SYS(mprotect), SCMP_SYS(mremap), SCMP_SYS(munmap), SCMP_SYS(madvise),
    // Descriptors that are open already, and files in memory
    SCMP_SYS(read), SCMP_SYS(pread64), SCMP_SYS(write), SCMP_SYS(writev), SCMP_SYS(pwrite64), SCMP_SYS(lseek),
    SCMP_SYS(ftruncate), SCMP_SYS(fstat), SCMP_SYS(poll), SCMP_SYS(dup), SCMP_SYS(dup2), SCMP_SYS(close),
    SCMP_SYS(memfd_create),
    // Threads
    SCMP_SYS(futex), SCMP_SYS(set_robust_list), SCMP_SYS(rseq), SCMP_SYS(sched_getaffinity), SCMP_SYS(sched_yield),
    SCMP_SYS(getpid), SCMP_SYS(gettid), SCMP_SYS(exit), SCMP_SYS(exit_group),
    // Signals, time and statistics
    SCMP_SYS(rt_sigaction), SCMP_SYS(rt_sigprocmask), SCMP_SYS(rt_sigreturn), SCMP_SYS(sigaltstack),
    SCMP_SYS(restart_syscall), SCMP_SYS(setitimer), SCMP_SYS(clock_gettime), SCMP_SYS(clock_nanosleep),
    SCMP_SYS(getrusage), SCMP_SYS(sysinfo), SCMP_SYS(getrandom),
#if __has_feature(address_sanitizer)
    SCMP_SYS(pipe2), SCMP_SYS(fcntl), // how the sanitizers learn whether an address can be read
#endif
};
// clang-format on

void insist(int result) {
    if (result < 0)
        throw Failure(std::string("cannot confine the job: ") + strerror(-result));
}

void filterSystemCalls() {
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));
    auto allowIf = [&](int call, unsigned argument, uint64_t mask, uint64_t value) {
        insist(
            seccomp_rule_add(filter, SCMP_ACT_ALLOW, call, 1, scmp_arg_cmp{argument, SCMP_CMP_MASKED_EQ, mask, value}));
    };
    for (int call : harmlessCalls)
        insist(seccomp_rule_add(filter, SCMP_ACT_ALLOW, call, 0));
    allowIf(SCMP_SYS(clone), 0, CLONE_THREAD, CLONE_THREAD);
    allowIf(SCMP_SYS(tgkill), 0, UINT32_MAX, getpid());
    allowIf(SCMP_SYS(prlimit64), 0, UINT32_MAX, 0);
    allowIf(SCMP_SYS(newfstatat), 3, AT_EMPTY_PATH, AT_EMPTY_PATH); // glibc's `fstat`
    // A filter cannot see this call's flags. Told that there is no such call, glibc uses `clone`.
    insist(seccomp_rule_add(filter, SCMP_ACT_ERRNO(ENOSYS), SCMP_SYS(clone3), 0));
    insist(seccomp_load(filter));
    seccomp_release(filter);
}

// `clearenv` alone would leave the text in memory.
void eraseEnvironment() {
    for (char** entry = environ; entry && *entry; ++entry)
        explicit_bzero(*entry, strlen(*entry));
    clearenv();
}

} // namespace

void prepareForConfinement() {
    jobs::Memory().withDefaults(); // which reads the limit of the cgroup, once
    build::preloadLlvm();
}

// Only a kernel that has filters gets as far as to look for this one.
bool kernelCanConfine() {
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, nullptr) != 0 && errno == EFAULT;
}

void confine(int kept) {

    eraseEnvironment();
    for (int descriptor = STDERR_FILENO + 1; descriptor < kept; ++descriptor)
        close(descriptor);
    closefrom(kept + 1);
#if __has_feature(address_sanitizer)
    __sanitizer_get_report_path(); // which opens the file, while that can still be done
#endif
    rlimit noCore = {};
    setrlimit(RLIMIT_CORE, &noCore);
    if (kernelCanConfine())
        filterSystemCalls();
}

} // namespace lazuli::server
