#include "repl/terminal/signals.h"

#include "os/interrupts.h"
#include "os/threads.h"
#include "repl/terminal/output.h"
#include "support/failure.h"

#include <poll.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstring>

namespace lazuli::repl {
namespace {

bool isIgnored(int number) {
    struct sigaction action = {};
    sigaction(number, nullptr, &action);
    return action.sa_handler == SIG_IGN;
}

} // namespace

int withInterruptsHeld(const std::function<void()>& loop) {
    sigset_t all, held;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &held);
    sigaddset(&held, SIGINT);
    try {
        os::onDeepStack([&] {
            pthread_sigmask(SIG_SETMASK, &held, nullptr);
            loop();
        });
    } catch (const Departure& departure) {
        return departure.status;
    }
    return 0;
}

void releaseSignals() {
    signal(SIGINT, SIG_DFL);
    os::handleInterrupts();
    unblockSignals();
}

bool echoesInterrupt() {
    return isatty(STDIN_FILENO) && isatty(STDOUT_FILENO);
}

void unblockSignals() {
    sigset_t none;
    sigemptyset(&none);
    pthread_sigmask(SIG_SETMASK, &none, nullptr);
}

SignalWatch::SignalWatch(std::initializer_list<int> more) {
    sigset_t watched;
    sigemptyset(&watched);
    sigaddset(&watched, SIGINT);
    auto watch = [&](int number) {
        if (!isIgnored(number)) // as under nohup
            sigaddset(&watched, number);
    };
    std::ranges::for_each(os::requestsToEnd, watch);
    std::ranges::for_each(more, watch);
    descriptor_ = signalfd(-1, &watched, SFD_CLOEXEC | SFD_NONBLOCK);
    if (descriptor_ < 0)
        throw Failure(std::string("cannot wait for signals: ") + strerror(errno));
    pthread_sigmask(SIG_BLOCK, &watched, &before_);
}

SignalWatch::~SignalWatch() {
    close(descriptor_);
    pthread_sigmask(SIG_SETMASK, &before_, nullptr);
}

int SignalWatch::take() const {
    signalfd_siginfo event = {};
    if (read(descriptor_, &event, sizeof event) <= 0)
        return 0;
    int number = static_cast<int>(event.ssi_signo);
    if (std::ranges::count(os::requestsToEnd, number) > 0)
        throw Departure{128 + number};
    return number;
}

int SignalWatch::await(int descriptor) const {
    for (;;) {
        std::array<pollfd, 2> wanted{{{descriptor, POLLIN, 0}, {descriptor_, POLLIN, 0}}};
        poll(wanted.data(), wanted.size(), -1);
        if (int number = take(); number != 0 || wanted[0].revents != 0)
            return number;
    }
}

bool isInputWaiting() {
    pollfd wanted = {STDIN_FILENO, POLLIN, 0};
    return poll(&wanted, 1, 0) > 0;
}

} // namespace lazuli::repl
