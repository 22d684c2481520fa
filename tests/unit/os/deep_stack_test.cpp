#include "os/threads.h"

#include <gtest/gtest.h>
#include <unistd.h>

#include <atomic>
#include <csignal>

namespace lazuli {
namespace {

std::atomic<pid_t> interrupted = 0;

// A handler on the waiting thread would flush a program's output while the program does, and so write it twice.
TEST(DeepStack, TheTimerInterruptsTheThreadThatWorks) {
    auto* before = signal(SIGALRM, [](int) { interrupted = gettid(); });
    pid_t worker = 0;
    os::onDeepStack([&] {
        worker = gettid();
        kill(getpid(), SIGALRM);
        while (!interrupted)
            sched_yield();
    });
    signal(SIGALRM, before);
    EXPECT_EQ(interrupted, worker);
}

} // namespace
} // namespace lazuli
