#include "runtime/signals.h"

#include "runtime/io/output.h"
#include "runtime/io/terminal.h"
#include "runtime/memory/stacks.h"
#include "runtime/run.h"

#include <unistd.h>

#include <cerrno>

namespace lazuli::runtime {
namespace {

// Handlers need a stack of their own, since one of them answers for the program's running out.
char handlerStack[128 * 1024];

void onFault(int, siginfo_t* fault, void*) {
    if (currentStacks().unseal(fault->si_addr))
        return;
    if (currentStacks().isGuard(fault->si_addr))
        exhaust("stack exhausted: the recursion is too deep for", currentOptions().maxStack, "--max-stack");
    stop(nullptr, "invalid memory access: a NOTCHK pragma or a hand-written import gave a value the wrong type, "
                  "or this is a fault in Lazuli");
}

// The status is the one that a shell gives to a process that the signal has killed.
void onEnd(int number, siginfo_t*, void*) {
    standardOutput.flushFromSignal(true);
    restoreTerminal();
    _exit(128 + number);
}

// Lets the signal do what it would have done, with the terminal as we found it.
void onSuspend(int number, siginfo_t*, void*) {
    int savedErrno = errno;
    standardOutput.flushFromSignal(true);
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

void onTimer(int, siginfo_t*, void*) {
    int savedErrno = errno;
    standardOutput.flushFromSignal(false);
    errno = savedErrno;
}

// The write that raised it reports the error.
void onFailedWrite(int, siginfo_t*, void*) {}

struct Handling {
    int signal;
    void (*handler)(int, siginfo_t*, void*);
    bool unlessIgnored = false; // as under nohup, or in a background job
};

constexpr Handling handlings[] = {
    {SIGSEGV, onFault},       {SIGBUS, onFault},          {SIGALRM, onTimer},     {SIGPIPE, onFailedWrite},
    {SIGXFSZ, onFailedWrite}, {SIGHUP, onEnd, true},      {SIGINT, onEnd, true},  {SIGTERM, onEnd, true},
    {SIGQUIT, onEnd, true},   {SIGTSTP, onSuspend, true}, {SIGUSR1, onEnd, true}, {SIGUSR2, onEnd, true},
    {SIGXCPU, onEnd, true},   {SIGABRT, onEnd, true},
};

} // namespace

SignalHandlers::SignalHandlers(bool takesInterrupts) {
    stack_t stack = {handlerStack, 0, sizeof handlerStack};
    sigaltstack(&stack, &savedStack_);
    for (const Handling& handling : handlings) {
        sigaction(handling.signal, nullptr, &saved_[handling.signal]);
        if (handling.unlessIgnored && saved_[handling.signal].sa_handler == SIG_IGN)
            continue;
        if (handling.signal == SIGINT && !takesInterrupts)
            continue;
        struct sigaction action = {};
        action.sa_sigaction = handling.handler;
        action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART;
        sigaddset(&action.sa_mask, SIGALRM);
        sigaction(handling.signal, &action, nullptr);
    }
}

SignalHandlers::~SignalHandlers() {
    for (const Handling& handling : handlings)
        sigaction(handling.signal, &saved_[handling.signal], nullptr);
    sigaltstack(&savedStack_, nullptr);
}

} // namespace lazuli::runtime
