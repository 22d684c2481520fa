#include "runtime/platform/posix/signals.h"

#include "runtime/platform/posix/terminal.h"
#include "runtime/report.h"

#include <sys/time.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <csignal>

namespace lazuli::runtime {
namespace {

constexpr suseconds_t flushDelay = 20'000;

std::atomic<Output*> watchedOutput = nullptr;
bool closedPipeEndsProcess = true;
std::atomic<bool> hurrying = false, lostReader = false;

void flushInAHurry() {
    hurrying = true;
    if (Output* output = watchedOutput)
        output->flushFromSignal();
    hurrying = false;
}

// The status is the one that a shell gives to a process that the signal has killed.
void onEnd(int number) {
    flushInAHurry();
    restoreTerminal();
    _exit(128 + number);
}

// Lets the signal do what it would have done, with the terminal as we found it.
void onSuspend(int number) {
    int savedErrno = errno;
    flushInAHurry();
    suspendTerminal();
    struct sigaction standard = {};
    struct sigaction ours = {};
    standard.sa_handler = SIG_DFL;
    sigaction(number, &standard, &ours);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    sigprocmask(SIG_UNBLOCK, &only, nullptr);
    raise(number);
    sigaction(number, &ours, nullptr);
    resumeTerminal();
    errno = savedErrno;
}

// Any other error is met again by the next flush, which can report it.
void onTimer(int) {
    int savedErrno = errno;
    if (Output* output = watchedOutput; output && output->flushFromSignal() == EPIPE) {
        lostReader = true;
        if (closedPipeEndsProcess) {
            restoreTerminal();
            _exit(Done);
        }
    }
    errno = savedErrno;
}

// The write that raised it reports the error.
void onFailedWrite(int) {}

struct Handling {
    int signal;
    void (*handler)(int);
    bool unlessIgnored = false; // as under nohup, or in a background job
    struct sigaction earlier = {};
} handlings[] = {
    {SIGALRM, onTimer},     {SIGPIPE, onFailedWrite}, {SIGXFSZ, onFailedWrite}, {SIGHUP, onEnd, true},
    {SIGINT, onEnd, true},  {SIGTERM, onEnd, true},   {SIGQUIT, onEnd, true},   {SIGTSTP, onSuspend, true},
    {SIGUSR1, onEnd, true}, {SIGUSR2, onEnd, true},   {SIGXCPU, onEnd, true},   {SIGABRT, onEnd, true},
};

} // namespace

bool takeSignals(Output& standardOutput, bool endsProcess) {
    if (Output* none = nullptr; !watchedOutput.compare_exchange_strong(none, &standardOutput))
        return false;
    closedPipeEndsProcess = endsProcess;
    lostReader = false;
    for (Handling& handling : handlings) {
        sigaction(handling.signal, nullptr, &handling.earlier);
        if (handling.unlessIgnored && handling.earlier.sa_handler == SIG_IGN)
            continue;
        if (handling.signal == SIGINT && !endsProcess)
            continue;
        struct sigaction action = {};
        action.sa_handler = handling.handler;
        action.sa_flags = SA_ONSTACK | SA_RESTART;
        sigaddset(&action.sa_mask, SIGALRM);
        sigaction(handling.signal, &action, nullptr);
    }
    return true;
}

void releaseSignals() {
    setFlushTimer(false);
    for (const Handling& handling : handlings)
        sigaction(handling.signal, &handling.earlier, nullptr);
    watchedOutput = nullptr;
}

void setFlushTimer(bool running) {
    timeval period = {0, running ? flushDelay : 0};
    itimerval timer = {period, period};
    setitimer(ITIMER_REAL, &timer, nullptr);
}

bool isInAHurry() {
    return hurrying;
}

bool hasLostReader() {
    return lostReader;
}

} // namespace lazuli::runtime
