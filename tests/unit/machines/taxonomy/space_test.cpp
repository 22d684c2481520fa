// Every point of the design space gives the right results, at every stage.
#include "golden/programs.h"
#include "harness/seeds.h"
#include "jobs/trial.h"
#include "machines/taxonomy/stages/pipeline.h"
#include "machines/taxonomy/terms/language.h"
#include "os/threads.h"
#include "unit/machines/taxonomy/example.h"
#include "unit/optimize/generator.h"
#include "unit/reduce/subject.h"
#include "unit/reduce/term_generator.h"

#include <algorithm>
#include <set>

namespace lazuli::test {
namespace {

using namespace machines::taxonomy;
using core::Strategy;

const std::vector<Composition> accepted = acceptedCompositions();

TEST(Taxonomy, EveryChoiceIsInSomeMachine) {
    for (const Axis& axis : axes())
        for (size_t i = 0; i < axis.choices.size(); ++i)
            EXPECT_TRUE(std::ranges::any_of(accepted, [&](const Composition& each) { return axis.get(each) == i; }))
                << axis.choices[i].name;
    for (const char* control : {"Nm", "Nml", "Na", "Nasf", "Va", "Vm"})
        for (const char* environment : {",As", ",Ac1", ",Ac2"})
            EXPECT_FALSE(objectionTo(composed(control + std::string(environment))));
}

TEST(Taxonomy, WhatIsSuggestedMakesSense) {
    for (Composition composition : accepted)
        for (const Axis& axis : axes())
            for (size_t i = 0; i < axis.choices.size(); ++i) {
                Composition neighbour = composition;
                axis.set(neighbour, i);
                if (std::optional<Objection> objection = objectionTo(neighbour))
                    EXPECT_FALSE(objectionTo(objection->nearest)) << neighbour.text();
            }
}

TEST(Taxonomy, NamedMachinesDiffer) {
    os::onDeepStack([] {
        Example example("let twice f x = f (f x) in twice (\\n. n + 1) (2 * 3)");
        std::set<std::string> listings;
        for (const NamedComposition& named : namedCompositions()) {
            jobs::Simulation simulation(example.lowered(), example.sources(), example.onMachine(named.composition, 2),
                                        jobs::Simulation::Use::Watch);
            EXPECT_TRUE(listings.insert(simulation.machine().print("code")).second) << named.name;
        }
    });
}

// Closures with free variables, sharing, partial application, data, local and mutual recursion, and a caught failure.
const char* const everyConstruct = R"(
    let rec type Tree = Leaf Int + Fork Tree Tree
    and sum (Leaf n) = n || sum (Fork a b) = sum a + sum b
    and twice f x = f (f x) in
    let k = 2 + 1 in
    let rec up n = if n > k then 0 else n + down n and down n = up (n + 1) in
    (sum (Fork (Leaf (twice (twice (\n. n * k)) 1)) (Leaf (up 1))), catch (k / 0) (\message. k)))";

constexpr unsigned shares = 4;
using Share = testing::TestWithParam<unsigned>;

TEST_P(Share, EachStageKeepsTheResultAndIsInItsLanguage) {
    os::onDeepStack([] {
        Example example(everyConstruct);
        for (size_t i = GetParam(); i < accepted.size(); i += shares) {
            const Composition& composition = accepted[i];
            int level = i / shares % 2 * 2;
            SCOPED_TRACE(composition.text() + " -O" + std::to_string(level));
            for (const char* stage : {"control", "environment", "transfers", "heap"})
                ASSERT_EQ(example.run(composition, level, stage, i % 3 == 0).output, "(87, 3)\n") << stage;

            core::Program program = example.lowered();
            machines::Constants constants(example.sources());
            Pipeline pipeline(composition, program, constants, example.settings(composition, level));
            for (uint8_t stage = 0; stage <= uint8_t(Stage::Heap); ++stage)
                EXPECT_TRUE(isIn(pipeline.at(Stage(stage)), Language(stage))) << int(stage);
            EXPECT_FALSE(isIn(pipeline.at(Stage::Source), Language::S));
            EXPECT_FALSE(isIn(pipeline.at(Stage::Control), Language::E));
            EXPECT_FALSE(isIn(pipeline.at(Stage::Environment), Language::K));
        }
    });
}

std::optional<std::string> normalFormOf(const std::string& term, Strategy strategy) {
    Subject subject(term, Notation::Lam, strategy);
    subject.options.format = terms::Format::DeBruijn;
    Subject::Stop stop = subject.reduce(jobs::Engine::Reference, {.steps = 500});
    return stop.ending == terms::Outcome::Ending::Normal && stop.steps > 1 ? std::optional(stop.text) : std::nullopt;
}

TEST_P(Share, EveryMachineAgreesWithTheReferenceOnRandomTerms) {
    os::onDeepStack([] {
        size_t compared = 0;
        for (unsigned seed : seeds(12)) {
            std::string term = TermGenerator(seed, TermGenerator::Language::Pure).term(4);
            Example example(term, Notation::Lam);
            std::optional<std::string> lazy = normalFormOf(term, Strategy::Name);
            std::optional<std::string> strict = normalFormOf(term, Strategy::Value);
            for (size_t i = GetParam(); i < accepted.size(); i += shares) {
                const std::optional<std::string>& expected = accepted[i].isByValue() ? strict : lazy;
                if (!expected)
                    continue;
                Subject found(example.run(accepted[i], (seed + i / shares) % 2 * 2).output, Notation::Lam);
                found.options.format = terms::Format::DeBruijn;
                ASSERT_EQ(found.after(0), *expected) << accepted[i].text() << '\n' << term;
                ++compared;
            }
        }
        EXPECT_GT(compared, accepted.size());
    });
}

// The named machines, and then as few others as greed finds, so that any two choices that can meet do.
std::vector<Composition> pairwiseCover() {
    std::set<std::array<size_t, 4>> met;
    auto meet = [&](const Composition& composition, bool keep) {
        size_t added = 0;
        for (size_t i = 0; i < axes().size(); ++i)
            for (size_t j = 0; j < i; ++j) {
                std::array pair{i, axes()[i].get(composition), j, axes()[j].get(composition)};
                added += keep ? met.insert(pair).second : !met.contains(pair);
            }
        return added;
    };
    std::vector<Composition> cover;
    for (const NamedComposition& named : namedCompositions())
        meet(cover.emplace_back(named.composition), true);
    while (true) {
        Composition best = std::ranges::max(accepted, {}, [&](const Composition& each) { return meet(each, false); });
        if (meet(best, true) == 0)
            return cover;
        cover.push_back(best);
    }
}

class Cover : public Share {
protected:
    using Ending = jobs::Run::Ending;

    // A strict strategy cannot finish some programs, and by name others take too long.
    static bool finishes(const std::string& text, Strategy strategy) {
        return strategy == Strategy::Need ||
               Subject(text, Notation::Lml, strategy).reduce(jobs::Engine::Interpreter, {.steps = 30000}).ending ==
                   terms::Outcome::Ending::Normal;
    }

    // Against compiled code, which the golden cases hold to the language's definition.
    void expectAgreement(const std::string& text, Strategy strategy, bool nestsDeeply = false) {
        Example example(text);
        jobs::Settings settings{.machine = jobs::findMachine("interpreter"),
                                .strategy = strategy,
                                .level = 0,
                                .memory = {256 * megabyte, 64 * megabyte}};
        auto tryMachine = [&] {
            runtime::EmptyHost nothing;
            return runTrial(example.lowered(), example.sources(), settings, {{.show = true, .budget = 1'000'000'000}},
                            nothing);
        };
        jobs::Trial expected = tryMachine();
        ASSERT_NE(expected.ending, Ending::Refused) << text;
        for (const Composition& composition : cover_) {
            if (composition.strategy() != strategy)
                continue;
            settings.level = ++turn_ % 3 == 0 ? 0 : 2;
            settings.memory.stress = turn_ % 7 == 0 && expected.costs.heap->allocated < 2000;
            settings.machine = {.engine = jobs::Engine::Abstract, .design = &design(composition)};
            jobs::Trial found = tryMachine();
            // Plain SKI code is exponential in the nesting of λs, and may be refused as too large.
            if (nestsDeeply && composition.environment == Environment::SKI && found.ending == Ending::Refused)
                continue;
            SCOPED_TRACE(composition.text() + " -O" + std::to_string(settings.level) + '\n' +
                         found.problem.value_or(jobs::Problem()).message + '\n' + text);
            ASSERT_EQ(found.output, expected.output);
            ASSERT_EQ(found.ending, expected.ending);
            ++compared_;
        }
    }

    const std::vector<Composition> cover_ = pairwiseCover();
    size_t turn_ = 0, compared_ = 0;
};

TEST_P(Cover, ConformanceCases) {
    os::onDeepStack([&] {
        std::vector<ConformanceGroup> groups = conformanceGroups();
        for (size_t i = GetParam(); i < groups.size() && !HasFailure(); i += shares)
            for (Strategy strategy : {Strategy::Need, Strategy::Name, Strategy::Value}) {
                ConformanceGroup group = groups[i];
                if (!finishes(group.together(), strategy))
                    std::erase_if(group.expressions,
                                  [&](const std::string& each) { return !finishes(group.given + each, strategy); });
                if (!group.expressions.empty())
                    expectAgreement(group.together(), strategy);
            }
        EXPECT_GT(compared_, groups.size() / shares * cover_.size() / 2);
    });
}

TEST_P(Cover, RandomTypedPrograms) {
    using Failures = ProgramGenerator::Failures;
    os::onDeepStack([&] {
        for (unsigned seed : seeds(1))
            for (Strategy strategy : {Strategy::Need, Strategy::Name, Strategy::Value}) {
                Failures failures = GetParam() % 2 && strategy != Strategy::Value ? Failures::Caught : Failures::None;
                std::string text = ProgramGenerator(seed * shares + GetParam(), failures).closedProgram();
                if (finishes(text, strategy))
                    expectAgreement(text, strategy, true);
            }
        // Every program finishes by need, and only plain SKI may refuse it.
        EXPECT_GE(compared_, std::ranges::count_if(cover_, [](const Composition& each) {
                      return each.strategy() == Strategy::Need && each.environment != Environment::SKI;
                  }));
    });
}

INSTANTIATE_TEST_SUITE_P(Taxonomy, Share, testing::Range(0U, shares));
INSTANTIATE_TEST_SUITE_P(Taxonomy, Cover, testing::Range(0U, shares));

} // namespace
} // namespace lazuli::test
