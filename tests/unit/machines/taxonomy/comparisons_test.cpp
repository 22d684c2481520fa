// What Douence and Fradet claim in sections 3.4, 4.4 and 5.4, and their example of Adsb, which no source program gives.
#include "machines/taxonomy/stages/pipeline.h"
#include "machines/taxonomy/terms/language.h"
#include "machines/taxonomy/terms/print.h"
#include "unit/machines/taxonomy/example.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

using namespace machines::taxonomy;

machines::Counters countersOf(const std::string& machine, const std::string& program, int level = 2) {
    Example::Run run = Example(program).run(composed(machine), level);
    EXPECT_EQ(run.status, 0) << machine << '\n' << run.output;
    return run.counters;
}

size_t sizeAt(Stage stage, const std::string& machine, const std::string& term) {
    Example example(term, Notation::Lam);
    core::Program program = example.lowered();
    machines::Constants constants(example.sources());
    Pipeline pipeline(composed(machine), program, constants, example.settings(composed(machine), 0));
    return sizeOf(pipeline.at(stage).main);
}

// x + x + … + x, where x costs one call.
std::string uses(size_t count) {
    return fmt::format("let f n = n + 1 in let x = f 1 in {}", fmt::join(std::vector(count, 'x'), " + "));
}

// λx1 … λxn. x1 … xn
std::string nested(size_t depth) {
    std::string names;
    for (size_t i = 1; i <= depth; ++i)
        names += fmt::format(" x{}", i);
    return fmt::format("\\{}.{}", names, names);
}

const std::string nfib = "let rec nfib n = if n < 2 then 1 else nfib (n - 1) + nfib (n - 2) + 1 in nfib 8";

TEST(TaxonomyCosts, OnlyAnUpdateSharesAnArgument) {
    for (const char* machine : {"Nm,As", "Nml,Ac1m", "Na,Adsb", "GNm,Adsb", "GNa,As"})
        EXPECT_EQ(countersOf(machine, uses(5)).calls, 5U) << machine;
    for (const char* machine : {"Nml,As,Ucaller", "Nml,Ac1m,Ucallee", "Na,Adsb,Ucallee", "Nasf,Ac2,Ucaller",
                                "GNm,Adsb,Uspine", "GNml,Ac3,Ucallee", "GNa,As,Ucaller"})
        EXPECT_EQ(countersOf(machine, uses(5)).calls, 1U) << machine;
}

TEST(TaxonomyCosts, ACalleeUpdatesOnceAndACallerAtEveryAccess) {
    for (std::string machine : {"Nml,As", "Na,Ac3", "GNml,Adsb"}) {
        auto updates = [&](const char* scheme, size_t count) {
            return countersOf(machine + scheme, uses(count)).updates;
        };
        EXPECT_EQ(updates(",Ucallee", 2), 1U) << machine;
        EXPECT_EQ(updates(",Ucallee", 9), 1U) << machine;
        EXPECT_EQ(updates(",Ucaller", 9) - updates(",Ucaller", 2), 7U) << machine;
    }
}

TEST(TaxonomyCosts, TheSpinelessMachineUpdatesLess) {
    EXPECT_LT(2 * countersOf("GNml,Adsb,Ucallee", nfib).updates, countersOf("GNm,Adsb,Uspine", nfib).updates);
}

TEST(TaxonomyCosts, PushEnterBuildsFewerClosuresForTheSameUpdates) {
    std::string program = "let rec add a b = if a = 0 then b else add (a - 1) (b + 1) in add 20 0";
    machines::Counters marks = countersOf("Nml,As,Ucallee", program), apply = countersOf("Na,As,Ucallee", program);
    EXPECT_EQ(marks.updates, apply.updates);
    EXPECT_LT(marks.cells, apply.cells);
}

// On pure terms, that is: every operand of a primitive costs Nm a mark.
TEST(TaxonomyCosts, ByNamePushEnterIsCheaper) {
    std::string program = "let twice f x = f (f x) in twice twice twice (\\x. x) 0";
    machines::Counters enter = countersOf("Nm,As", program), apply = countersOf("Na,As", program);
    EXPECT_LT(enter.instructions, apply.instructions);
    EXPECT_LT(enter.cells, apply.cells);
}

TEST(TaxonomyCosts, AGraphIsBuiltEvenIfItIsNotNeeded) {
    auto extra = [](const char* machine) {
        return countersOf(machine, "(\\x. 0) (1 + 2 * 3 + 4)").cells - countersOf(machine, "(\\x. 0) (1 + 2)").cells;
    };
    EXPECT_EQ(extra("Nm,As"), 0U);
    EXPECT_GT(extra("GNm,As"), 0U);
}

// The bounds of section 3.4.1, for λx. x … x.
TEST(TaxonomyCosts, ControlExpandsCodeLinearly) {
    for (size_t variables : {1, 2, 10}) {
        std::string term = fmt::format("\\x. {}", fmt::join(std::vector(variables, 'x'), " "));
        EXPECT_EQ(sizeAt(Stage::Control, "Nm,As", term), 2 * variables + 1 - 1);
        EXPECT_EQ(sizeAt(Stage::Control, "Nml,As", term), 2 * variables + 2 - 1);
        // The paper's 3 n_v + n_λ - 2 does not count the push of the λ.
        EXPECT_EQ(sizeAt(Stage::Control, "Na,As", term), 3 * variables + 2 - 2);
    }
}

TEST(TaxonomyCosts, PlainSkiCodeIsExponentialAndAdsbCodeLinear) {
    auto size = [](const char* machine, size_t depth) { return sizeAt(Stage::Environment, machine, nested(depth)); };
    for (size_t depth = 2; depth < 8; ++depth) {
        EXPECT_GE(size("Na,SKI", depth + 1), 2 * size("Na,SKI", depth));
        EXPECT_EQ(size("Na,Adsb", depth + 1) - size("Na,Adsb", depth), size("Na,Adsb", 3) - size("Na,Adsb", 2));
    }
    // With Turner's combinators it is at most quadratic.
    EXPECT_LE(size("GNm,SKIBC", 40), 5 * size("GNm,SKIBC", 20));
    EXPECT_LE(size("Na,SKIBC", 40), 5 * size("Na,SKIBC", 20));
}

TEST(TaxonomyCosts, TheLawsSaveInstructions) {
    for (const NamedComposition& named : namedCompositions()) {
        Example example(nfib);
        EXPECT_LT(example.run(named.composition, 2).counters.instructions,
                  example.run(named.composition, 0).counters.instructions)
            << named.name;
    }
}

// λ_s x1. λ_s x0. push_s E ; x1, with x0 for E. The paper's index of dupls is one more than its Figure 14 needs, and
// its appclos has the definition of app.
TEST(TaxonomyExamples, Adsb) {
    Terms t;
    const Variable *x1 = t.fresh("x1"), *x0 = t.fresh("x0", true);
    Program program{.main = t.lambdas({{x1, x0}}, t.seq({t.close(Role::Argument, t.var(x0)), t.var(x1)}))};
    EXPECT_EQ(print(abstractToStack({t, composed("Na,Adsb")}, program).main),
              "stores_{1,1} ; stores_{1,1} ; push_s (stores_{0,2} ; dupls_{1,1} ; appclos ; flushs_{1,2}) ; "
              "mkclos_{0,2} ; dupls_{1,1} ; app ; flushs_{2,1} ; flushs_{1,1}");
}

} // namespace
} // namespace lazuli::test
