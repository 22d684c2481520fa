#include "runtime/platform/faults.h"

#include "runtime/platform/shared_setting.h"

#include <csignal>

namespace lazuli::runtime {
namespace {

constinit thread_local void (*threadHandler)(const void*) = nullptr;

struct Fault {
    int signal;
    struct sigaction earlier;
    bool isTaken;
} faults[] = {{SIGSEGV}, {SIGBUS}};

// A fault on another thread is the business of whoever had it before.
void onFault(int number, siginfo_t* details, void* context) {
    const struct sigaction& earlier = faults[number == SIGBUS].earlier;
    if (threadHandler)
        threadHandler(details->si_addr);
    else if (earlier.sa_handler == SIG_DFL || earlier.sa_handler == SIG_IGN)
        signal(number, SIG_DFL);
    else if (earlier.sa_flags & SA_SIGINFO)
        earlier.sa_sigaction(number, details, context);
    else
        earlier.sa_handler(number);
}

void takeFaults() {
    struct sigaction action = {};
    action.sa_sigaction = onFault;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK | SA_RESTART;
    sigaddset(&action.sa_mask, SIGALRM);
    for (Fault& fault : faults)
        if (!fault.isTaken)
            fault.isTaken = sigaction(fault.signal, &action, &fault.earlier) == 0;
}

// A handler that was set on top of this one may pass faults on to it, so then it stays.
void giveFaultsBack() {
    for (Fault& fault : faults)
        if (struct sigaction now = {}; sigaction(fault.signal, nullptr, &now) == 0 && now.sa_sigaction == onFault)
            fault.isTaken = sigaction(fault.signal, &fault.earlier, nullptr) != 0;
}

constinit SharedSetting handlers(takeFaults, giveFaultsBack);

std::span<char> useForHandlers(std::span<char> stack) {
    stack_t wanted = {stack.data(), stack.empty() ? SS_DISABLE : 0, stack.size()}, earlier = {};
    sigaltstack(&wanted, &earlier);
    return {static_cast<char*>(earlier.ss_sp), earlier.ss_flags & SS_DISABLE ? 0 : earlier.ss_size};
}

} // namespace

FaultTrap::FaultTrap(void (*handler)(const void*), std::span<char> stack) : earlierStack_(useForHandlers(stack)) {
    threadHandler = handler;
    handlers.need();
}

FaultTrap::~FaultTrap() {
    handlers.release();
    threadHandler = nullptr;
    useForHandlers(earlierStack_);
}

} // namespace lazuli::runtime
