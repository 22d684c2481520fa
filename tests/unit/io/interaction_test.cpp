// Programs that take turns with their user, and what they leave of the terminal.
#include "harness/dialogue.h"
#include "harness/files.h"

#include <gmock/gmock.h>

#include <csignal>
#include <thread>

namespace lazuli::test {
namespace {

using testing::EndsWith;
using testing::HasSubstr;

class Interaction : public testing::Test {
protected:
    Dialogue& start(std::string_view program, Channel channel, const std::string& script = "exec lazuli run main.lml") {
        os::writeFile(folder_.path("main.lml"), program);
        return dialogue_.emplace(Command{script, folder_.path("")}, channel);
    }

    Dialogue& startExample(const std::string& name, Channel channel) {
        return start(os::readFile(sourceFolder() / "examples" / name), channel);
    }

    // The program waits by key, and then goes on to `rest`.
    Dialogue& startByKey(const std::string& rest, const std::string& script = "exec lazuli run main.lml") {
        Dialogue& user = start("CCBREAK, \"ready\", seq (hd input) (" + rest + ")", Channel::Terminal, script);
        EXPECT_TRUE(user.hears("ready")) << user.transcript();
        EXPECT_FALSE(user.readsByLine());
        return user;
    }

private:
    os::TemporaryFolder folder_;
    std::optional<Dialogue> dialogue_;
};

class EitherChannel : public Interaction, public testing::WithParamInterface<Channel> {};

INSTANTIATE_TEST_SUITE_P(Interaction, EitherChannel, testing::Values(Channel::Pipe, Channel::Terminal),
                         [](const auto& test) { return test.param == Channel::Pipe ? "Pipe" : "Terminal"; });

TEST_P(EitherChannel, TheCalculatorPromptsBeforeEachLine) {
    Dialogue& user = startExample("calculator.lml", GetParam());
    ASSERT_TRUE(user.hears("> ")) << user.transcript();
    user.say("6 * 7\n");
    ASSERT_TRUE(user.hears("42\n> ")) << user.transcript();
    user.say("1 / 0\n");
    ASSERT_TRUE(user.hears("error: division by zero\n> ")) << user.transcript();
    user.endInput();
    EXPECT_EQ(user.finish(), 0);
}

TEST_P(EitherChannel, ABuiltProgramPromptsOnStandardError) {
    Dialogue& user = start(R"(TOSTDERR, "name? ", TOSTDOUT, map (\_. '*') (fst (splitat '\n' input)))", GetParam(),
                           "lazuli build main.lml -o main && exec ./main");
    ASSERT_TRUE(user.hears("name? ")) << user.transcript();
    user.say("Ada\n");
    EXPECT_EQ(user.finish(), 0);
    EXPECT_THAT(user.transcript(), EndsWith("***"));
}

TEST_P(EitherChannel, HiatonsArriveUntilTheyAreTurnedOff) {
    Dialogue& user = start(R"(
        let rec wait (c . rest) & (c = HIATON) = "tick " @ wait rest
             || wait (c . rest) = hiatonic (-1) @ [c] @ " then " @ delay 30 @ [hd rest]
        in CCBREAK, hiatonic 5, wait input)",
                           GetParam());
    ASSERT_TRUE(user.hears("tick tick tick ")) << user.transcript();
    user.say("a");
    ASSERT_TRUE(user.hears("a then ")) << user.transcript();
    std::this_thread::sleep_for(std::chrono::milliseconds(100)); // room for a hiaton that must not come
    user.say("b");
    EXPECT_EQ(user.finish(), 0);
    EXPECT_THAT(user.transcript(), EndsWith("a then b"));
}

TEST_P(EitherChannel, ADelayShowsWhatCameBeforeAndHoldsBackTheRest) {
    Dialogue& user = start(R"("before", delay 1000000, "after")", GetParam());
    ASSERT_TRUE(user.hears("before")) << user.transcript();
    user.signal(SIGINT);
    EXPECT_EQ(user.finish(), 130);
    EXPECT_THAT(user.transcript(), EndsWith("before"));
}

TEST_F(Interaction, KeysArriveAtOnceAndUnechoedUntilLinesAreAskedFor) {
    Dialogue& user = startByKey(R"(ord (hd input), CCOOKED, " line? ", length (fst (splitat '\n' (tl input))))");
    user.say("A");
    ASSERT_TRUE(user.hears("line? "));
    EXPECT_THAT(user.transcript(), EndsWith("ready65 line? "));
    EXPECT_TRUE(user.readsByLine());
    user.say("abc\x7f\n");
    EXPECT_EQ(user.finish(), 0);
    EXPECT_THAT(user.transcript(), EndsWith("\n2"));
}

TEST_F(Interaction, TheTerminalIsRestoredHoweverTheProgramEnds) {
    struct Ending {
        std::string expression;
        int status;
        std::string message;
    };
    for (const auto& [expression, status, message] : std::initializer_list<Ending>{
             {"\"bye\"", 0, "bye"},
             {"fail \"oops\"", 1, "Fail:oops"},
             {"failexit 7", 7, "ready"},
             {"1 / length argv", 1, "division by zero"},
             {"let rec f n = bitxor n (f (n + 1)) / 2 in f 0", 1, "stack exhausted"},
             {"length (rev [1..])", 1, "heap exhausted"},
             {"tofile \"absent/file\"", 1, "cannot open"},
         }) {
        SCOPED_TRACE(expression);
        Dialogue& user = startByKey(expression, "exec lazuli run --max-stack 1M --max-heap 16M main.lml");
        user.say("x");
        EXPECT_EQ(user.finish(), status);
        EXPECT_THAT(user.transcript(), HasSubstr(message));
        EXPECT_TRUE(user.readsByLine());
    }
}

TEST_F(Interaction, TheTerminalIsRestoredAfterASignal) {
    for (int number : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGUSR1, SIGXCPU}) {
        SCOPED_TRACE(number);
        Dialogue& user = startByKey("0", "ulimit -c 0; exec lazuli run main.lml");
        user.signal(number);
        EXPECT_EQ(user.finish(), 128 + number);
        EXPECT_TRUE(user.readsByLine());
    }
}

TEST_F(Interaction, TheTerminalIsRestoredAfterControlC) {
    Dialogue& user = startByKey("0");
    user.say("\x03");
    EXPECT_EQ(user.finish(), 130);
    EXPECT_TRUE(user.readsByLine());
}

TEST_F(Interaction, TheTerminalIsRestoredAfterAClosedPipe) {
    Dialogue& user = startByKey("[1..]", "(lazuli run main.lml; echo \" status $?\" >&2) | head -c 5");
    user.say("x");
    EXPECT_TRUE(user.hears("status 0")) << user.transcript();
    EXPECT_TRUE(user.readsByLine());
}

TEST_F(Interaction, ASuspendedProgramLendsTheTerminalBack) {
    Dialogue& user = startByKey("\"key \", hd input", "set -m; lazuli run main.lml; echo suspended; read line; fg");
    user.say("\x1a");
    ASSERT_TRUE(user.hears("suspended")) << user.transcript();
    EXPECT_TRUE(user.readsByLine());
    user.say("\nx");
    EXPECT_TRUE(user.hears("key x")) << user.transcript();
    EXPECT_EQ(user.finish(), 0);
    EXPECT_TRUE(user.readsByLine());
}

TEST_F(Interaction, ASuspendedProgramCanBeKilled) {
    Dialogue& user = startByKey("0", "set -m; lazuli run main.lml; kill %1; bg; wait %1; echo \"status $?\"");
    user.say("\x1a");
    EXPECT_TRUE(user.hears("status 143")) << user.transcript();
    EXPECT_TRUE(user.readsByLine());
}

TEST_F(Interaction, TheSnakeMovesWithNoKeyPressed) {
    Dialogue& user = startExample("snake.lml", Channel::Terminal);
    EXPECT_TRUE(user.hears("Score 1.")) << user.transcript();
    EXPECT_TRUE(user.hears("You hit the wall."));
    EXPECT_EQ(user.finish(), 0);
    EXPECT_TRUE(user.readsByLine());
}

} // namespace
} // namespace lazuli::test
