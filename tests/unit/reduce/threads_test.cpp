// Each loaded program has registers of its own, so machine code too runs on several threads at once.
#include "os/threads.h"
#include "subject.h"

#include <gtest/gtest.h>

#include <barrier>
#include <thread>

namespace lazuli::test {
namespace {

TEST(NativeCode, RunsOnTwoThreadsAtOnce) {
    std::barrier together(2);
    auto work = [&](int last, const std::string& sum) {
        os::onDeepStack([&] {
            Subject subject("Sum [1.." + std::to_string(last) + "]");
            Subject runaway("let rec f n = 1 + f n in f 0");
            for (int round = 0; round < 20; ++round) {
                together.arrive_and_wait();
                EXPECT_EQ(subject.reduce(jobs::Engine::Native, {}).text, sum);
                EXPECT_EQ(runaway.reduce(jobs::Engine::Native, {.maxStack = megabyte}).text,
                          "stack exhausted: the recursion is too deep for the limit of 1M");
            }
        });
    };
    std::jthread one(work, 30'000, "450015000"), other(work, 40'000, "800020000");
}

} // namespace
} // namespace lazuli::test
