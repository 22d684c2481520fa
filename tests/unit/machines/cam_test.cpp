// What Hinze's paper claims for its improvements, by the counters, and a listing that no level gives.
#include "core/lower/untyped.h"
#include "harness/files.h"
#include "harness/process.h"
#include "machines/cam/closedness.h"
#include "machines/cam/listing.h"
#include "machines/cam/peephole.h"
#include "machines/cam/schemes.h"
#include "machines/cam/translate.h"
#include "syntax/lambda/parse.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

class Cam : public testing::Test {
protected:
    uint64_t counter(const std::string& name, int level, const std::string& program,
                     const std::string& syntax = "lam") {
        os::writeFile(folder_.path("main"), program);
        Outcome outcome = run(
            {fmt::format("lazuli run --machine cam --stats -O{} --syntax {} main", level, syntax), folder_.path("")});
        EXPECT_EQ(outcome.status, 0) << program << '\n' << outcome.err;
        return std::stoull(outcome.err.substr(outcome.err.rfind(name + ": ") + name.size() + 2));
    }

private:
    os::TemporaryFolder folder_;
};

std::string evenAndOdd(int number) {
    return fmt::format("letrec even = λn → if = n 0 then true else odd (dec n);"
                       "       odd = λn → if = n 0 then false else even (dec n) in even {}",
                       number);
}

TEST_F(Cam, EachLevelExecutesFewerInstructions) {
    for (const std::string& program : std::vector<std::string>{
             "let y = 1 in (λx → + x y) 4",
             "(λf x → f (f x)) (λx → + 1 x) 0",
             "(λ(f, x) → f (f x)) (λx → + 1 x, 0)",
             "(λn → if ≤ n 0 then 0 else 1) 3",
             "(λs → case s of nil () → nil () | cons (c, t) → t) (cons (1, nil ()))",
             "let a = 5 in * a a",
             "(λa b → - b a) 7 8",
             "letrec f = λx y z → + (* x y) z in f 3 4 5",
             "letrec even = λn → if = n 0 then true else ¬ (even (dec n)) in even 56",
             evenAndOdd(56),
         }) {
        EXPECT_LT(counter("instructions", 1, program), counter("instructions", 0, program)) << program;
        EXPECT_LT(counter("instructions", 2, program), counter("instructions", 1, program)) << program;
    }
}

TEST_F(Cam, LastCallsNeedNoStack) {
    EXPECT_EQ(counter("peak stack", 2, evenAndOdd(1000000)), counter("peak stack", 2, evenAndOdd(2)));
    EXPECT_GT(counter("peak stack", 1, evenAndOdd(1000000)), 1000000U);
}

TEST_F(Cam, LastCallsAreFoundUnderPatternsGuardsAndLets) {
    auto peak = [&](int turns) {
        return counter("peak stack", 2,
                       fmt::format("let rec loop 0 sum = sum = 0"
                                   "     || loop n sum & (n % 2 = 0) = let next = n - 1 in loop next (sum + n)"
                                   "     || loop n sum = loop (n - 1) sum in if loop {} 0 then \"\" else \"\"",
                                   turns),
                       "lml");
    };
    EXPECT_EQ(peak(1000000), peak(2));
}

// Section 6.4.
TEST_F(Cam, CurriedFunctionsCostNoMore) {
    for (const char* name : {"instructions", "calls", "cells"})
        EXPECT_EQ(counter(name, 2, "(λa b → - b a) 7 8"), counter(name, 2, "(λ(a, b) → - b a) (7, 8)")) << name;
}

// Section 6.5 has the replacement system, but not yet Table 15.
TEST_F(Cam, EvenBeforeLastCalls) {
    using namespace machines::cam;
    Sources sources;
    Diagnostics diagnostics;
    const SourceFile& file =
        sources.add("even", "letrec even = λn → if = n 0 then true else ¬ (even (dec n)) in even 56");
    core::Program program = core::lowerUntyped(*lambda::parse(file, Notation::Lam, diagnostics), diagnostics);
    Arena arena;
    Expr& whole = translate(program, false, arena);
    markClosed(whole, program);
    Code code = compileBySchemes(whole, program, false);
    machines::cam::optimize(code);
    EXPECT_EQ(Listing(std::move(code), false).text(), R"(    Quote 56
    Call L1
    Stop
L1: Push
    Move
    Quote 0
    Prim =
    Gotofalse L2
    Quote true
    Goto L3
L2: Prim dec
    Call L1
    Prim ¬
L3: Return
)");
}

// Every equation needs `z`, but only by way of all those before it.
TEST_F(Cam, TheFixedPointOfALongLetrec) {
    std::string program = "(λz → letrec f0 = λn → z; ";
    for (int i = 1; i <= 3000; ++i)
        program += fmt::format("f{} = λn → if = n 0 then f{} n else f{} n; ", i, i - 1, std::min(i + 1, 3000));
    EXPECT_GT(counter("calls", 2, program + "g = f3000 in inc (g 0)) 7"), 3000U);
}

} // namespace
} // namespace lazuli::test
