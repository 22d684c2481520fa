#include "support/interrupts.h"

#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>

namespace lazuli {
namespace {

std::atomic<int> shields = 0;
std::atomic<int> pendingSignal = 0;
std::atomic<const char*> partingText = nullptr;

void leaveIfInterrupted() {
    int number = pendingSignal;
    if (number == 0)
        return;
    if (const char* text = partingText)
        (void)!write(STDERR_FILENO, text, strlen(text));
    if (number == SIGINT)
        _exit(128 + SIGINT);
    signal(number, SIG_DFL);
    raise(number);
}

void onInterrupt(int number) {
    pendingSignal = number;
    if (shields == 0)
        leaveIfInterrupted();
}

} // namespace

void handleInterrupts() {
    for (int number : {SIGINT, SIGTERM, SIGHUP})
        if (signal(number, onInterrupt) == SIG_IGN) // as under nohup, or in a background job
            signal(number, SIG_IGN);
}

void setPartingText(const char* text) {
    partingText = text;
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

} // namespace lazuli
