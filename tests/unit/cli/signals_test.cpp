// Whatever it is doing, Lazuli answers a signal by exiting, and is not killed by it.
#include "harness/dialogue.h"
#include "harness/files.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <csignal>
#include <cstring>

namespace lazuli::test {
namespace {

struct Activity {
    const char* name;
    const char* command;
    const char* sign; // that it has begun
};

const Activity activities[] = {
    {"Running", R"(run --machine interpreter -e 'let rec f n = f (1 - n) in ("begun", f 0)')", "begun"},
    {"Stepping", R"(step --steps 1000000000 --syntax lam -e '(\x. x x) (\x. x x)')", "step 9"},
    {"Tracing", R"(trace --machine g --steps 1000000000 -e 'let rec f n = f n in f 0')", "PUSH"},
    {"Comparing", R"(compare --machines g -e 'let rec f 1 = f 1 in f 1')", "warning"},
    {"Prompting", "repl", "lml>"},
};

class Signalled : public testing::TestWithParam<Activity> {};

INSTANTIATE_TEST_SUITE_P(While, Signalled, testing::ValuesIn(activities),
                         [](const auto& info) { return info.param.name; });

TEST_P(Signalled, ExitsWithTheStatusOfTheSignal) {
    os::TemporaryFolder folder;
    for (int number : {SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGXCPU, SIGVTALRM}) {
        Dialogue user({fmt::format("exec lazuli {}", GetParam().command), folder.path("")}, Channel::Terminal);
        ASSERT_TRUE(user.hears(GetParam().sign)) << user.transcript();
        user.signal(number);
        EXPECT_EQ(user.finish(), 128 + number);
        EXPECT_FALSE(user.wasKilled()) << strsignal(number);
    }
}

} // namespace
} // namespace lazuli::test
