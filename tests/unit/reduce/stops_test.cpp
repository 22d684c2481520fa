// Wherever a program is stopped, both tiers print what the reference machine prints, and what they print is a program
// that has the same normal form.
#include "golden/programs.h"
#include "harness/seeds.h"
#include "harness/text.h"
#include "os/threads.h"
#include "subject.h"
#include "support/failure.h"
#include "term_generator.h"
#include "unit/optimize/generator.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

using core::Count;
using core::Strategy;
using jobs::Engine;
using Ending = terms::Outcome::Ending;
using Stop = Subject::Stop;

constexpr Strategy strategies[] = {Strategy::Need, Strategy::Name, Strategy::Value};

struct Trial {
    std::string text;
    Notation notation = Notation::Lml;
    core::Rules rules;
    uint64_t mostSteps = 300;
    size_t stops = 12;
    bool native = true;
    bool stress = false;
    uint64_t watchedCall = 0;
};

terms::Limits limitsFor(uint64_t steps, uint64_t watchedCall = 0) {
    return {.steps = steps, .watchedCall = watchedCall, .maxHeap = size_t(256) << 20, .maxStack = size_t(32) << 20};
}

// Each engine runs out of memory in its own time.
bool isExhausted(const Stop& stop) {
    return stop.ending == Ending::Failed && stop.text.find(" exhausted: ") != std::string::npos;
}

// Nothing if memory runs out, or the program is too large to print.
std::optional<Stop> stopOf(Subject& subject, Engine engine, const terms::Limits& limits) {
    subject.options.maxBytes = size_t(8) << 20;
    try {
        Stop stop = subject.reduce(engine, limits);
        return isExhausted(stop) ? std::nullopt : std::optional(stop);
    } catch (const Failure& failure) {
        if (!contains(failure.what(), "too large"))
            throw;
        return std::nullopt;
    }
}

std::optional<Stop> canonicalEnd(const std::string& text, const Trial& trial, uint64_t steps) {
    Subject subject(text, trial.notation, trial.rules);
    subject.options.format = terms::Format::DeBruijn;
    return stopOf(subject, Engine::Reference, limitsFor(steps));
}

// A normal form is not one text if it keeps a cycle or a named function, whose definition may stand anywhere that
// serves, or if by value a failure under a λ cut the evaluation short.
bool isUnique(const std::string& normalForm, const Trial& trial) {
    auto has = [&](std::string_view text) { return normalForm.find(text) != std::string::npos; };
    bool mayHaveFailed = has("fail") || has("/") || has("%") || has("hd");
    bool defines = has("letrec") || (trial.rules.typed && (has("let _ = \\") || has("; _ = \\")));
    return !defines && !(trial.rules.strategy == Strategy::Value && mayHaveFailed);
}

// How much of what was tried was really compared.
struct Tally {
    size_t tried = 0, compared = 0;

    template <typename Thing>
    std::optional<Thing> count(std::optional<Thing> thing) {
        ++tried;
        compared += thing.has_value();
        return thing;
    }
    bool isNearlyAll() const { return compared > 0 && 10 * compared >= 9 * tried; }
};

struct Tallies {
    Tally trials, stops;
    size_t resumed = 0; // to a normal form that could be compared
};

void check(const Trial& trial, std::mt19937& random, Tallies& tallies) {
    SCOPED_TRACE(testing::Message() << "strategy " << int(trial.rules.strategy) << ", count " << int(trial.rules.count)
                                    << ":\n"
                                    << trial.text);
    std::optional<Stop> end = tallies.trials.count(canonicalEnd(trial.text, trial, trial.mostSteps));
    if (!end)
        return;
    Subject subject(trial.text, trial.notation, trial.rules);
    subject.settings.stress = trial.stress;
    subject.settings.resumable = random() % 3 > 0;
    for (size_t i = 0; i <= std::min<uint64_t>(trial.stops, end->steps); ++i) {
        uint64_t steps = end->steps <= trial.stops ? i : i == 0 ? end->steps : random() % end->steps;
        terms::Limits limits = limitsFor(steps, trial.watchedCall);
        std::optional<Stop> expected = tallies.stops.count(stopOf(subject, Engine::Reference, limits));
        if (!expected)
            continue;
        ASSERT_EQ(stopOf(subject, Engine::Interpreter, limits), expected) << "budget " << steps;
        if (trial.native)
            ASSERT_EQ(stopOf(subject, Engine::Native, limits), expected) << "budget " << steps;
        if (end->ending != Ending::Normal || !trial.rules.skipped.empty())
            continue;

        std::optional<Stop> resumed = canonicalEnd(expected->text, trial, 2 * trial.mostSteps);
        ASSERT_TRUE(resumed) << *expected;
        ASSERT_EQ(resumed->ending, end->ending) << *expected << *resumed;
        if (isUnique(end->text, trial)) {
            ASSERT_EQ(resumed->text, end->text) << *expected;
            ++tallies.resumed;
        }
    }
}

class Stops : public testing::TestWithParam<unsigned> {
protected:
    void checkUnderEachStrategy(Trial trial) {
        size_t compiled = trial.native ? random_() % 3 : 3;
        for (size_t i = 0; i < 3 && !HasFatalFailure(); ++i) {
            trial.rules.strategy = strategies[i];
            trial.rules.count = random_() % 3 ? Count::All : Count::Calls;
            trial.rules.typed = trial.notation == Notation::Lml;
            trial.native = i == compiled;
            trial.stress = trial.mostSteps < 1000 && random_() % 2;
            os::onDeepStack([&] { check(trial, random_, tallies_); });
        }
    }

    void checkTerms(TermGenerator::Language language, Notation notation, core::Rules rules = {}) {
        for (unsigned i = 0; i < 40 && !HasFatalFailure(); ++i)
            checkUnderEachStrategy({.text = TermGenerator(40 * GetParam() + i, language).term(3 + int(i % 3)),
                                    .notation = notation,
                                    .rules = rules,
                                    .native = i % 8 == 0,
                                    .watchedCall = 1 + i % 3});
        expectNearlyAllCompared(rules.skipped.empty());
    }

    void expectNearlyAllCompared(bool resumes = true) const {
        const auto& [trials, stops, resumed] = tallies_;
        EXPECT_TRUE(trials.isNearlyAll()) << trials.compared << " of " << trials.tried << " trials";
        EXPECT_TRUE(stops.isNearlyAll()) << stops.compared << " of " << stops.tried << " stops";
        if (resumes)
            EXPECT_GT(resumed, stops.compared / 10);
    }

    std::mt19937 random_{GetParam()};
    Tallies tallies_;
};

TEST_P(Stops, OfPureTerms) {
    checkTerms(TermGenerator::Language::Pure, Notation::Lam);
}

// The size alone is counted by other code, which keeps nothing.
TEST_P(Stops, AreNotNeededForTheSize) {
    size_t compared = 0;
    os::onDeepStack([&] {
        for (unsigned i = 0; i < 150 && !HasFailure(); ++i) {
            std::string text = TermGenerator(150 * GetParam() + i, TermGenerator::Language::Pure).term(4 + int(i % 3));
            text = "(\\many. " + text + " many) (\\f g x. f (g (f (f (g (f (f (f (g (f (f x)))))))))))";
            core::Rules rules{strategies[i % 3], i % 4 ? Count::All : Count::Calls, false};
            Subject whole(text, Notation::Lam, rules), streamed(text, Notation::Lam, rules);
            whole.options.format = streamed.options.format = terms::Format::Size;
            streamed.settings.sizeOnly = true;
            streamed.settings.stress = i % 2;
            std::optional<Stop> expected = stopOf(whole, Engine::Reference, limitsFor(2000));
            if (expected && expected->ending == Ending::Normal && expected->text.size() < 6) {
                EXPECT_EQ(stopOf(streamed, i % 25 ? Engine::Interpreter : Engine::Native, {}), expected) << text;
                ++compared;
            }
        }
    });
    EXPECT_GT(compared, 100U);
}

TEST_P(Stops, OfAppliedTerms) {
    checkTerms(TermGenerator::Language::Applied, Notation::Lam);
}

TEST_P(Stops, OfMinired) {
    checkTerms(TermGenerator::Language::Red, Notation::Red);
}

TEST_P(Stops, BeforeAWatchedCall) {
    checkTerms(TermGenerator::Language::Applied, Notation::Lam, {.watched = Symbol("count")});
}

TEST_P(Stops, AfterASkippedCall) {
    checkTerms(TermGenerator::Language::Red, Notation::Red, {.skipped = Symbol("count")});
}

TEST_P(Stops, OfTypedPrograms) {
    using Failures = ProgramGenerator::Failures;
    for (Failures failures : {Failures::Caught, Failures::Uncaught, Failures::None})
        checkUnderEachStrategy({.text = ProgramGenerator(3 * GetParam() + unsigned(failures), failures).openProgram(),
                                .mostSteps = 5000,
                                .stops = 8,
                                .native = failures == Failures(GetParam() % 3)});
    expectNearlyAllCompared();
}

// Between them, the conformance cases use every construct and every function of the library. A seed takes one in eight.
TEST_P(Stops, OfConformanceCases) {
    size_t number = GetParam();
    auto offer = [&](const std::string& text) {
        if (number++ % 8 == 0 && !HasFatalFailure())
            checkUnderEachStrategy({.text = text, .mostSteps = 900, .stops = 3, .native = number % 128 < 8});
    };
    for (const ConformanceGroup& group : conformanceGroups())
        for (size_t i = 0; i < group.expressions.size(); ++i)
            offer(group.program(i));
    expectNearlyAllCompared();
}

INSTANTIATE_TEST_SUITE_P(Seed, Stops, seeds(8));

} // namespace
} // namespace lazuli::test
