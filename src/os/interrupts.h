// How the compiler ends when it is told to: at once, unless that would leave a mess.
#pragma once

#include <array>
#include <csignal>

namespace lazuli::os {

// Those besides SIGINT that others send, and that would kill a process outright.
constexpr std::array requestsToEnd = {SIGTERM, SIGHUP,  SIGQUIT, SIGUSR1,   SIGUSR2, SIGXCPU,
                                      SIGALRM, SIGPROF, SIGIO,   SIGVTALRM, SIGPWR};

// From now on each of them ends the process with 128 plus its number, which for SIGINT is 130.
void handleInterrupts();

// From now on a fault in Lazuli or in a library ends the process with a message and status 2.
void handleFaults();

// Text for standard error should the process be interrupted, or null. It must outlive its being set.
void setPartingText(const char* text);

// While one of these lives, the first SIGINT only asks the work to stop. A second ends the process as ever.
class StopRequest {
public:
    StopRequest();
    ~StopRequest();
    StopRequest(const StopRequest&) = delete;
    StopRequest& operator=(const StopRequest&) = delete;

    bool made() const;
};

// While one of these lives, on any thread, an interrupt waits for it to go.
class InterruptShield {
public:
    InterruptShield();
    ~InterruptShield();
    InterruptShield(const InterruptShield&) = delete;
    InterruptShield& operator=(const InterruptShield&) = delete;
};

} // namespace lazuli::os
