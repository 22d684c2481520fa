// What `reduce` and `step` do on a terminal, and when they are interrupted.
#include "harness/dialogue.h"
#include "harness/files.h"

#include <fcntl.h>
#include <gmock/gmock.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <csignal>

namespace lazuli::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;
using testing::Not;

const std::string eraseLine = "\r\033[K";
const std::string endless = R"( --syntax lam -e '(\x.x x) (\x.x x)')";

class Reducing : public testing::Test {
protected:
    Command command(const std::string& script) const {
        return {"export TERM=xterm NO_COLOR=; " + script, folder.path("")};
    }

    std::string screenAfter(const std::string& script) const {
        Dialogue user(command(script), Channel::Terminal);
        EXPECT_EQ(user.finish(), 0) << user.transcript();
        return user.transcript();
    }

    os::TemporaryFolder folder;
};

TEST_F(Reducing, StepMarksTheNextRedex) {
    std::string screen = screenAfter("lazuli step -e '(1 + 2) * 4'");
    EXPECT_THAT(screen, HasSubstr("(\033[1;4m1 + 2\033[0m) * 4\n"));
    EXPECT_THAT(screen, HasSubstr("\033[1;4m3 * 4\033[0m\n"));
    EXPECT_THAT(screen, HasSubstr("\n12\n"));
}

TEST_F(Reducing, StepIsPlainWhereColourIsNotWanted) {
    for (const char* script : {"NO_COLOR=1 lazuli step -e '1 + 2'", "TERM=dumb lazuli step -e '1 + 2'",
                               "lazuli step -e '1 + 2' >out; cat out"}) {
        std::string screen = screenAfter(script + std::string(" 2>/dev/null"));
        EXPECT_THAT(screen, HasSubstr("1 + 2\n-- step 1: +\n3\n")) << script;
        EXPECT_THAT(screen, Not(HasSubstr("\033[1;4m"))) << script;
    }
}

TEST_F(Reducing, LaysOutToTheWidthOfTheTerminal) {
    std::string reduce = "lazuli reduce 2>/dev/null -e '[100..130]'";
    std::string narrow = screenAfter("stty cols 30; " + reduce);
    EXPECT_EQ(narrow, run(command(reduce + " --width 30")).out);
    EXPECT_THAT(narrow, Not(ContainsRegex("[^\n]{31}")));
    EXPECT_THAT(screenAfter("stty cols 30; " + reduce + " --width 0"), HasSubstr("100; 101; 102; 103; 104; 105; 106"));
    EXPECT_EQ(std::ranges::count(screenAfter("stty cols 30; " + reduce + " | cat"), '\n'), 1);
}

TEST_F(Reducing, ShowsProgressAndThenTheProgramAtControlC) {
    Dialogue user(command("exec lazuli reduce --strategy name" + endless), Channel::Terminal);
    ASSERT_TRUE(user.hears("reducing: ") && user.hears(" steps")) << user.transcript();
    user.say("\x03");
    EXPECT_EQ(user.finish(), 130);
    std::string last = user.transcript().substr(user.transcript().rfind(eraseLine) + eraseLine.size());
    EXPECT_THAT(last, testing::StartsWith("(\\x.x x) (\\x.x x)\ninterrupted after "));
}

TEST_F(Reducing, ControlCEndsAnUncountedReductionAndErasesItsProgress) {
    Dialogue user(command("exec lazuli reduce --count none" + endless), Channel::Terminal);
    ASSERT_TRUE(user.hears("reducing")) << user.transcript();
    user.say("\x03");
    EXPECT_EQ(user.finish(), 130);
    EXPECT_THAT(user.transcript(), testing::EndsWith(eraseLine));
}

// LLVM takes many seconds over this program.
TEST_F(Reducing, ControlCEndsItWhileItCompiles) {
    std::string program = "\\x. [x";
    for (int i = 0; i < 5000; ++i)
        program += "; x + " + std::to_string(i);
    os::writeFile(folder.path("large.lml"), program + "]");
    Dialogue user(command("exec lazuli reduce --machine native large.lml"), Channel::Terminal);
    ASSERT_TRUE(user.hears("compiling")) << user.transcript();
    user.say("\x03");
    EXPECT_EQ(user.finish(), 130);
    EXPECT_THAT(user.transcript(), testing::EndsWith(eraseLine));
}

// The reader waits until the pipe is full, so that the command has to wait in turn.
TEST_F(Reducing, WaitsForAPipeThatDoesNotBlock) {
    using namespace std::chrono_literals;
    for (const char* script : {"lazuli reduce -e '[1..30000]'", "lazuli step --steps 1000 -e 'Sum [1..1000]'",
                               "lazuli run -e '[1..30000]'", "printf ':limit off\\n[1..30000]' | lazuli"}) {
        std::array<int, 2> ends{};
        ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
        fcntl(ends[1], F_SETFL, O_NONBLOCK);
        Command quiet = command(script + std::string(" 2>/dev/null"));
        Process process(quiet, ends[0], ends[1], ends[1]);
        pollfd room = {ends[1], POLLOUT, 0};
        while (poll(&room, 1, 0) > 0)
            ASSERT_EQ(process.wait(std::chrono::steady_clock::now() + 10ms), std::nullopt) << script;
        EXPECT_EQ(process.wait(std::chrono::steady_clock::now() + 100ms), std::nullopt) << script;
        close(ends[1]);
        EXPECT_TRUE(os::readFile("/dev/fd/" + std::to_string(ends[0])) == run(quiet).out) << script;
        EXPECT_EQ(process.wait(std::chrono::steady_clock::now() + 1min), 0) << script;
        close(ends[0]);
    }
}

TEST_F(Reducing, AnInterruptEndsStepAfterAWholeProgram) {
    Dialogue user(command("exec lazuli step --strategy name --steps 100000000" + endless), Channel::Pipe);
    ASSERT_TRUE(user.hears("-- step 3: ")) << user.transcript();
    user.signal(SIGINT);
    EXPECT_EQ(user.finish(), 130);
    EXPECT_THAT(user.transcript(), HasSubstr("(\\x.x x) (\\x.x x)\ninterrupted after "));
}

TEST_F(Reducing, AnInterruptLeavesTheLaterLinesAlone) {
    os::writeFile(folder.path("terms.lam"), "first\n(\\x.x x) (\\x.x x)\nlast\n");
    Dialogue user(command("exec lazuli reduce --each-line terms.lam"), Channel::Terminal);
    ASSERT_TRUE(user.hears("reducing: ")) << user.transcript();
    user.say("\x03");
    EXPECT_EQ(user.finish(), 130);
    EXPECT_THAT(user.transcript(), HasSubstr("terms.lam:2: interrupted after "));
    EXPECT_THAT(user.transcript(), Not(HasSubstr("last")));
}

// The first program is larger than a pipe, and nobody reads on, so `step` never comes to look for a request to stop.
TEST_F(Reducing, ASecondInterruptEndsItAtOnce) {
    using namespace std::chrono_literals;
    os::writeFile(folder.path("long.lam"), std::string(1 << 20, 'x'));
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe2(ends.data(), O_CLOEXEC), 0);
    Process process(command("exec lazuli step long.lam"), ends[0], ends[1], ends[1]);
    char first = 0;
    ASSERT_EQ(read(ends[0], &first, 1), 1);

    process.signal(SIGINT);
    EXPECT_EQ(process.wait(std::chrono::steady_clock::now() + 300ms), std::nullopt);
    std::optional<int> status;
    for (int tries = 0; tries < 200 && !status; ++tries) {
        process.signal(SIGINT);
        status = process.wait(std::chrono::steady_clock::now() + 300ms);
    }
    EXPECT_EQ(status, 130);
    for (int end : ends)
        close(end);
}

} // namespace
} // namespace lazuli::test
