// The interactive loop, typed at through a pseudo-terminal.
#include "harness/dialogue.h"
#include "harness/files.h"

#include <gmock/gmock.h>

#include <csignal>

namespace lazuli::test {
namespace {

using testing::HasSubstr;
using testing::Not;

constexpr const char* controlC = "\x03";
constexpr const char* upArrow = "\033[A";

class Repl : public testing::Test {
protected:
    void start(const std::string& settings = "NO_COLOR=1") {
        user.emplace(Command{"export TERM=xterm HOME=$PWD XDG_STATE_HOME= VISUAL= " + settings + "; exec lazuli",
                             folder.path("")},
                     Channel::Terminal);
        hear("lml> ");
    }

    void hear(std::string_view text) {
        if (!user->hears(text))
            throw std::runtime_error("waited for '" + std::string(text) + "' in\n" + user->transcript());
    }

    // Waits for the answer, and then for the next prompt.
    void type(const std::string& line, std::string_view answer) {
        user->say(line + '\n');
        hear(answer);
        hear("> ");
    }

    void leave() {
        user->endInput();
        EXPECT_EQ(user->finish(), 0) << user->transcript();
        EXPECT_TRUE(user->readsByLine());
    }

    os::TemporaryFolder folder;
    std::optional<Dialogue> user;
};

TEST_F(Repl, ControlCStopsAnEvaluationAndNotTheLoop) {
    start();
    type("let rec spin n = if n < 0 then 0 else spin (1 - n)", "spin : Int -> Int\n");
    type("let slow = [6 * 7; spin 0]", "slow : [Int]\n");
    for (const char* machine : {"default", "native", "interpreter", "g"}) {
        type(std::string(":machine ") + machine, "call by need\n");
        for (int again = 0; again < 2; ++again) {
            user->say("slow\n");
            hear("[42; ");
            user->say(controlC);
            hear("interrupted\nlml> ");
        }
        type("hd slow", "42 : Int\n");
    }
    EXPECT_THAT(user->transcript(), Not(HasSubstr("error")));
    leave();
}

// Ctrl-C reaches the stepper's process too, whether or not that is at work.
TEST_F(Repl, SteppingGoesOnAfterControlC) {
    start();
    type(":step let rec count n = count (n + 0 * n) in count 0", "count 0\n");
    type(":step 2", "-- step 2: count\n");
    user->say(controlC);
    hear("^C\n");
    type(":step", "-- step 3: count\n");
    leave();
}

TEST_F(Repl, AValueThatFailedFailsTheSameWayAgain) {
    start();
    type("let half = 1 / (1 - 1)", "half : Int\n");
    type("let whole = 10", "whole : Int\n");
    type("half", "error: division by zero");
    type("half", "error: division by zero");
    type("let whole = whole + true", "error: ");
    type("whole", "\n10 : Int\n");
    leave();
}

TEST_F(Repl, ControlCDropsAnUnfinishedEntry) {
    start();
    user->say("let x = (1 +\n");
    hear("lml| ");
    user->say(controlC);
    hear("lml> ");
    user->say("(1 +\n");
    hear("lml| ");
    type("2) * 4", "\n12 : Int\n");
    leave();
}

TEST_F(Repl, ALineThatStartsWithBarsAddsAnEquation) {
    start();
    type("let rec fac 0 = 1", "fac : Int -> Int\n");
    type("|| fac n = n * fac (n - 1)", "fac : Int -> Int\n");
    type("fac 5", "\n120 : Int\n");
    leave();
}

TEST_F(Repl, TabCompletesNamesCommandsAndFiles) {
    os::writeFile(folder.path("shapes.m"), "module export area; area r = 3 * r * r end\n");
    start();
    type("let marmalade = 5", "marmalade : Int\n");
    type("marma\t + 1", "\n6 : Int\n");
    type(":loa\tsha\t", "loaded shapes.m: 1 definition\n");
    type(":typ\tare\t", "area : Int -> Int\n");
    user->say("conc\t");
    hear("concmap");
    user->say(controlC);
    hear("^C\nlml> ");
    leave();
}

TEST_F(Repl, HistoryOutlastsTheLoop) {
    start();
    type("20 + 22", "\n42 : Int\n");
    type(upArrow, "\n42 : Int\n");
    leave();
    start();
    type(upArrow, "\n42 : Int\n");
    leave();
}

TEST_F(Repl, EnterRepeatsAStepWhoseRedexIsMarked) {
    start("NO_COLOR=");
    type(":step (1 + 2) * 4", "(\033[1;4m1 + 2\033[0m) * 4\n");
    type("", "\033[1;4m3 * 4\033[0m\n");
    type("", "\n12\n");
    type(":back", "\033[1;4m3 * 4\033[0m\n");
    leave();
}

TEST_F(Repl, AProgramCanReadTheTerminal) {
    start();
    user->say(":run \"name? \" @ \"hello \" @ fst (splitat '\\n' input)\n");
    hear("\nname? ");
    type("world", "hello world\n");
    leave();
}

TEST_F(Repl, TheTerminalIsPutBackWhenTheLoopIsToldToEnd) {
    start();
    type("1", "1 : Int\n");
    user->signal(SIGTERM);
    EXPECT_EQ(user->finish(), 128 + SIGTERM);
    EXPECT_TRUE(user->readsByLine());
}

} // namespace
} // namespace lazuli::test
