// Each limit from both sides, and the inputs that make other compilers take exponential time.
#include "compilation.h"
#include "support/limits.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

std::string repeated(std::string_view text, size_t count) {
    std::string result;
    while (count-- > 0)
        result += text;
    return result;
}

// `pattern` for each i below `count`, with i for {0} and i + 1 for {1}.
std::string numbered(std::string_view pattern, size_t count) {
    std::string result;
    for (size_t i = 0; i < count; ++i)
        result += fmt::format(fmt::runtime(pattern), i, i + 1);
    return result;
}

// Runs every stage. Gives "accepted", or the kind of the first diagnostic.
std::string outcomeOf(const std::string& text) {
    std::string outcome;
    os::onDeepStack([&] {
        Compilation checked(text);
        if (checked.check()) {
            checked.printParsed();
            checked.printInterface();
            checked.lower();
        }
        outcome = checked.diagnostics().all().empty() ? "accepted" : name(checked.diagnostics().all().front().kind);
    });
    return outcome;
}

void expectNestingLimit(std::string_view before, std::string_view middle, std::string_view after,
                        std::string_view prefix = "", std::string_view suffix = "") {
    auto nested = [&](size_t depth) {
        return fmt::format("{}{}{}{}{}", prefix, repeated(before, depth), middle, repeated(after, depth), suffix);
    };
    EXPECT_EQ(outcomeOf(nested(limits::nesting - 10)), "accepted") << before << middle << after;
    EXPECT_EQ(outcomeOf(nested(limits::nesting + 10)), "limit-exceeded") << before << middle << after;
}

TEST(Limits, NestingOfExpressions) {
    expectNestingLimit("(", "1", ")");
    expectNestingLimit("\\x.", "x", "");
    expectNestingLimit("let x = 1 in ", "x", "");
    expectNestingLimit("(rec _ = 1) and ", "y = 1", "", "let ", " in 1");
}

TEST(Limits, NestingOfOperatorsAndLists) {
    expectNestingLimit("", "1", " + 1");
    expectNestingLimit("1 . ", "[]", "");
    expectNestingLimit("", "1", "; 1", "[", "]");
}

TEST(Limits, NestingOfPatternsAndTypes) {
    expectNestingLimit("_ . ", "x", "", "\\(", ").x");
    expectNestingLimit("Int -> ", "Int", "", "hd [] : ");
}

TEST(Limits, ChainsWithinChainsAddUp) {
    std::string chain = repeated(" + 1", limits::nesting * 2 / 3);
    EXPECT_EQ(outcomeOf("(1" + chain + ")" + chain), "limit-exceeded");
}

TEST(Limits, NestingOfDeclarations) {
    EXPECT_EQ(outcomeOf("let " + repeated("rec ", 1000) + "x = 1 in x"), "accepted");
    EXPECT_EQ(outcomeOf("let " + repeated("rec ", 1001) + "x = 1 in x"), "limit-exceeded");
}

TEST(Limits, FieldsOfARecord) {
    auto record = [](size_t fields) {
        return "let type R = {" + numbered("f{0} : Int; ", fields - 1) + "z : Int} in 1";
    };
    EXPECT_EQ(outcomeOf(record(500)), "accepted");
    EXPECT_EQ(outcomeOf(record(501)), "limit-exceeded");
}

TEST(Limits, TypesThatSquare) {
    auto squared = [](size_t times) {
        return fmt::format("let f0 x = (x, x) in {}f{}", numbered("let f{1} x = f{0} (f{0} x) in ", times), times);
    };
    EXPECT_EQ(outcomeOf(squared(12)), "accepted");
    EXPECT_EQ(outcomeOf(squared(30)), "limit-exceeded");
}

TEST(Limits, SharedTypesAreComparedOnce) {
    EXPECT_EQ(outcomeOf("let type A0 == Int and type B0 == Int in " +
                        numbered("let type A{1} == A{0} # A{0} and type B{1} == B{0} # B{0} in ", 60) +
                        "(hd [] : A60) : B60"),
              "accepted");
}

TEST(Limits, LargeButFlatPrograms) {
    EXPECT_EQ(outcomeOf("let rec " + numbered("f{0} x = f{1} x and ", 20'000) + "f20000 x = f0 x in f0"), "accepted");
    EXPECT_EQ(outcomeOf('"' + repeated("0123456789", 1'000'000) + '"'), "accepted");
}

TEST(Limits, DiagonalMatch) {
    EXPECT_EQ(outcomeOf("let type T = " + numbered("C{0} + ", 25) + "Z in let " + numbered("f C{0} C{0} = 1 || ", 25) +
                        "f Z Z = 1 in f"),
              "missing-case");
}

// Clause i tests columns i and i + 40, so the search doubles with each of the first forty columns.
TEST(Limits, CoverageGivesUpSilently) {
    std::string clauses;
    for (size_t i = 0; i < 40; ++i)
        clauses += "f" + repeated(repeated(" _", i) + " true" + repeated(" _", 39 - i), 2) + " = 1 || ";
    EXPECT_EQ(outcomeOf("let " + clauses + "f" + repeated(" _", 80) + " = 0 in f"), "accepted");
}

} // namespace
} // namespace lazuli::test
