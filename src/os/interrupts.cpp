#include "os/interrupts.h"

#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <csignal>
#include <cstring>

namespace lazuli::os {
namespace {

std::atomic<int> shields = 0;
std::atomic<int> pendingSignal = 0;
std::atomic<const char*> partingText = nullptr;

using Clock = std::chrono::steady_clock;
std::atomic<bool> awaitingStop = false;
std::atomic<Clock::time_point> stopRequestedAt;

// `timeout` and its like signal a process and then its group, which must count as one request.
bool takeAsStopRequest() {
    constexpr auto echo = std::chrono::milliseconds(200);
    Clock::time_point earlier;
    if (awaitingStop && stopRequestedAt.compare_exchange_strong(earlier, Clock::now()))
        return true;
    return Clock::now() - stopRequestedAt.load() < echo;
}

void say(const char* text) {
    (void)!write(STDERR_FILENO, text, strlen(text));
}

void leaveIfInterrupted() {
    int number = pendingSignal;
    if (number == 0)
        return;
    if (const char* text = partingText)
        say(text);
    _exit(128 + number);
}

void onInterrupt(int number) {
    if (number == SIGINT && takeAsStopRequest())
        return;
    pendingSignal = number;
    if (shields == 0)
        leaveIfInterrupted();
}

void leaveAfterFault(int number) {
    for (const char* text :
         {"lazuli: internal error: ", sigdescr_np(number), "\nThis is a fault in Lazuli, unless memory ran out.\n"})
        say(text);
    _exit(2);
}

} // namespace

void handleInterrupts() {
    auto handle = [](int number) {
        if (signal(number, onInterrupt) == SIG_IGN) // as under nohup, or in a background job
            signal(number, SIG_IGN);
    };
    handle(SIGINT);
    std::ranges::for_each(requestsToEnd, handle);
}

void handleFaults() {
    for (int number : {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP})
        signal(number, leaveAfterFault);
}

void setPartingText(const char* text) {
    partingText = text;
}

StopRequest::StopRequest() {
    stopRequestedAt = Clock::time_point();
    awaitingStop = true;
}

StopRequest::~StopRequest() {
    awaitingStop = false;
}

bool StopRequest::made() const {
    return stopRequestedAt.load() != Clock::time_point();
}

// A handler on another thread may have seen no shield, and be on its way out.
InterruptShield::InterruptShield() {
    if (shields++ == 0)
        leaveIfInterrupted();
}

InterruptShield::~InterruptShield() {
    if (--shields == 0)
        leaveIfInterrupted();
}

} // namespace lazuli::os
