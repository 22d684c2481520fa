#include "os/threads.h"

#include <gtest/gtest.h>
#include <sys/resource.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <thread>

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

size_t recurse(size_t depth) {
    volatile char frame[1 << 19];
    frame[0] = 1;
    return depth == SIZE_MAX ? 0 : recurse(depth + 1) + frame[0];
}

// Each begins in a fresh process, where no handler has been installed yet.
class DeepStackFault : public testing::Test {
    void SetUp() override { GTEST_FLAG_SET(death_test_style, "threadsafe"); }
};

TEST_F(DeepStackFault, AnOverflowIsReportedThoughAnotherStackHasGone) {
    auto overflow = [] {
        // Stacks of the usual size would not fit. ASan's own memory would not either.
        if (rlimit limit = {1 << 29, 1 << 29}; !__has_feature(address_sanitizer))
            setrlimit(RLIMIT_DATA, &limit);
        std::atomic<bool> began = false;
        std::thread other;
        os::onDeepStack([&] {
            other = std::thread([&] {
                os::onDeepStack([&] {
                    began = true, began.notify_all();
                    began.wait(true);
                    recurse(0);
                });
            });
            began.wait(false);
        });
        began = false, began.notify_all();
        other.join();
    };
    EXPECT_EXIT(overflow(), testing::ExitedWithCode(2), "nested too deeply");
}

TEST_F(DeepStackFault, AnyOtherGoesToTheEarlierHandler) {
    auto fault = [](void (*earlier)(int)) {
        signal(SIGSEGV, earlier);
        os::onDeepStack([] { raise(SIGSEGV); });
    };
    EXPECT_EXIT(fault([](int) { _exit(7); }), testing::ExitedWithCode(7), "");
    EXPECT_EXIT(fault(SIG_DFL), testing::KilledBySignal(SIGSEGV), "");
}

} // namespace
} // namespace lazuli
