// The stepper goes on from where it stands, and wherever it has been, shows what a run from the start would.
#include "jobs/stepper.h"
#include "text.h"

#include <gmock/gmock.h>

#include <random>

namespace lazuli::test {
namespace {

using jobs::Ending;

const std::string counting = "let rec count n = if n = 1000000000 then n else count (n + 1) in count 0";

// A stepper that notes the earliest step at which it has been running.
class Watched {
public:
    explicit Watched(const std::string& source, jobs::ReductionOptions options = {})
        : text_(source), stepper(text_.program(), text_.sources(), text_.settings, std::move(options)) {
        stepper.bounds.goOn = [this](uint64_t steps) { return earliest_ = std::min(earliest_, steps), steps < stopAt; };
    }

    uint64_t takeEarliest() { return std::exchange(earliest_, jobs::unlimited); }

private:
    Text text_;
    uint64_t earliest_ = jobs::unlimited;

public:
    jobs::Stepper stepper;
    uint64_t stopAt = jobs::unlimited;
};

TEST(Stepper, RepeatsNoStepToGoForward) {
    Watched watched(counting);
    watched.stepper.moveTo(300'000);
    EXPECT_EQ(watched.takeEarliest(), 0);
    for (uint64_t steps = 300'000; steps < 301'000; ++steps) {
        ASSERT_TRUE(watched.stepper.advance());
        ASSERT_EQ(watched.takeEarliest(), steps);
    }
    EXPECT_EQ(watched.stepper.stop().steps, 301'000);
}

TEST(Stepper, RepeatsFewToGoBack) {
    Watched watched(counting);
    watched.stepper.moveTo(300'000);
    watched.takeEarliest();
    watched.stepper.moveTo(299'990);
    EXPECT_GE(watched.takeEarliest(), 299'000);
}

TEST(Stepper, GoesOnAfterAnInterrupt) {
    Watched watched(counting);
    watched.stopAt = 100'000;
    watched.stepper.moveTo(1'000'000'000);
    ASSERT_EQ(watched.stepper.stop().ending, Ending::Interrupted);
    uint64_t steps = watched.stepper.stop().steps;
    watched.stopAt = jobs::unlimited;
    watched.takeEarliest();
    watched.stepper.moveTo(steps + 1);
    EXPECT_EQ(watched.takeEarliest(), steps);
    EXPECT_EQ(watched.stepper.stop().ending, Ending::Budget);
}

// Each turn of the loop is the call, `=`, `if` and, from the second on, the `+` that `=` needs.
TEST(Stepper, FindsTheNextCall) {
    Watched watched(counting, {.watched = Symbol("count")});
    std::vector<uint64_t> calls;
    for (uint64_t after : {0, 3, 4, 40'000, 5})
        calls.push_back((watched.stepper.moveToCallAfter(after), watched.stepper.stop().steps));
    EXPECT_THAT(calls, testing::ElementsAre(3, 7, 7, 40'003, 7));
}

TEST(Stepper, StandsBeforeAFailure) {
    Watched watched("let f x = 10 / x in f (1 - 1) + 2");
    ASSERT_TRUE(watched.stepper.moveTo(100));
    EXPECT_EQ(watched.stepper.failed().value().failure->message, "division by zero");
    EXPECT_EQ(watched.stepper.reduction().print({.brief = true}).text, "10 / 0 + 2");
    EXPECT_EQ(watched.stepper.lastRule(), "-");
}

TEST(Stepper, ResumesTheAsm) {
    Text text(counting);
    text.settings.machine = jobs::findMachine("asm");
    text.settings.strategy = jobs::Strategy::Value;
    text.settings.count = jobs::Count::Calls;
    jobs::Stepper stepper(text.program(), text.sources(), text.settings);
    uint64_t earliest = jobs::unlimited, stopAt = 100'000;
    stepper.bounds.goOn = [&](uint64_t steps) { return earliest = std::min(earliest, steps), steps < stopAt; };
    stepper.moveTo(1'000'000'000);
    ASSERT_EQ(stepper.stop().ending, Ending::Interrupted);
    uint64_t reached = stepper.stop().steps;
    ASSERT_LT(reached, 120'000);

    earliest = stopAt = jobs::unlimited;
    stepper.moveTo(200'000);
    EXPECT_GE(earliest, reached);
    EXPECT_EQ(stepper.reduction().print({.brief = true}).text, "count 200000");
    earliest = jobs::unlimited;
    ASSERT_TRUE(stepper.advance());
    EXPECT_EQ(earliest, 200'000);
    EXPECT_EQ(stepper.reduction().print({.brief = true}).text, "count 200001");
}

// Moves about at random, and holds each stop against a run from the start.
void expectFreshStops(Text& text, std::mt19937& random) {
    text.settings.memory = {256 * megabyte, 64 * megabyte};
    jobs::Stepper stepper(text.program(), text.sources(), text.settings);
    if (!text.settings.machine.design)
        text.settings.machine = jobs::findMachine("interpreter");
    jobs::Reduction afresh(text.program(), text.sources(), text.settings);
    uint64_t length = afresh.run({}).steps, steps = 0;
    ASSERT_GT(length, 1000);
    for (int move = 0; move < 60; ++move) {
        constexpr int64_t jumps[] = {1, 1, 1, 2, 40, 700, -1, -300};
        steps = uint64_t(std::max<int64_t>(int64_t(steps) + jumps[random() % std::size(jumps)], 0)) % (length + 100);
        ASSERT_TRUE(stepper.moveTo(steps));
        jobs::Stop expected = afresh.run({.steps = steps});
        ASSERT_EQ(stepper.stop().nextRule, expected.nextRule) << "at " << steps;
        jobs::Printed shown = stepper.reduction().print(text.settings.printing(), true),
                      wanted = afresh.print(text.settings.printing(), true);
        ASSERT_EQ(std::tie(shown.text, shown.markBegin), std::tie(wanted.text, wanted.markBegin)) << "at " << steps;
    }
}

// These outlast many collections, with deep stacks, old objects that are updated, and a normal form that is partly
// made.
TEST(Stepper, ShowsWhatAFreshRunDoesAfterAnyMoves) {
    const std::pair<const char*, Notation> programs[] = {
        {"let rec sieve (p . l) = p . sieve (filter (\\n. n % p ~= 0) l) in head 60 (sieve (from 2))", Notation::Lml},
        {"let l = [1..1500] in reduce (+) 0 l, catch (hd (tail 1500 l)) length, reverse l", Notation::Lml},
        {"let two = \\f x. f (f x); three = \\f x. f (f (f x)) in \\g. three two three (\\y z. g y z)", Notation::Lam},
        {"LETREC fib = \\n. IF LT 2 n THEN n ELSE + (fib (- 1 n)) (fib (- 2 n)) IN \\u. fib 17", Notation::Red}};
    std::mt19937 random(1);
    for (auto [source, notation] : programs) {
        SCOPED_TRACE(source);
        Text text(source, notation);
        expectFreshStops(text, random);
    }
}

TEST(Stepper, ShowsWhatAFreshRunOfTheAsmDoes) {
    const std::pair<const char*, Notation> programs[] = {
        {"let l = [1..1500] in reduce (+) 0 l, reverse l", Notation::Lml},
        {"let rec down n = if n = 0 then [] else (\\x. let (a, b) = x in length [1..n % 9] + 1 / (n % 7) + a * b) "
         ". down (n - 1) in down 300",
         Notation::Lml},
        {"let two = \\f x. f (f x); three = \\f x. f (f (f x)) in \\g. three two three (\\y z. g y z)", Notation::Lam},
        {"LETREC fib = \\n. IF LT 2 n THEN n ELSE + (fib (- 1 n)) (fib (- 2 n)) IN \\u. fib 17", Notation::Red}};
    std::mt19937 random(2);
    for (auto [source, notation] : programs) {
        SCOPED_TRACE(source);
        Text text(source, notation);
        text.settings.machine = jobs::findMachine("asm");
        text.settings.strategy = jobs::Strategy::Value;
        text.settings.count = jobs::Count::Calls;
        expectFreshStops(text, random);
    }
}

} // namespace
} // namespace lazuli::test
