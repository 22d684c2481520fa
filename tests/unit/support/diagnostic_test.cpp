#include "support/diagnostic.h"

#include <gtest/gtest.h>

namespace lazuli {
namespace {

constexpr DiagnosticKind AnError = DiagnosticKind::UndefinedName;

// An error at the first `x` of the text.
std::string renderAtX(const std::string& text, bool colour = false) {
    Sources sources;
    Diagnostics diagnostics;
    auto begin = static_cast<uint32_t>(sources.add("f", text).base + text.find('x'));
    diagnostics.report(AnError, {begin, begin + 1}, "bad");
    return render(diagnostics, sources, colour);
}

TEST(Diagnostics, LineUpUnderTabsAndWideCharacters) {
    EXPECT_EQ(renderAtX("a\t日x"), "f:1:4: error: bad\n 1 | a       日x\n   |           ^\n");
}

TEST(Diagnostics, SendNoControlCharactersToTheTerminal) {
    EXPECT_EQ(renderAtX("\x1b\xFFx"), "f:1:3: error: bad\n 1 | \uFFFD\uFFFDx\n   |   ^\n");
}

TEST(Diagnostics, CutALongLineRoundTheMarker) {
    EXPECT_EQ(renderAtX(std::string(500, 'a') + "x" + std::string(500, 'b')),
              "f:1:501: error: bad\n 1 | ..." + std::string(40, 'a') + "x" + std::string(79, 'b') + "...\n   | " +
                  std::string(43, ' ') + "^\n");
}

TEST(Diagnostics, UseColourOnRequest) {
    EXPECT_TRUE(renderAtX("x", true).starts_with("\x1b[1mf:1:1:\x1b[0m \x1b[1;31merror:\x1b[0m"));
}

TEST(Diagnostics, NameTheFileOfALabelElsewhere) {
    Sources sources;
    Diagnostics diagnostics;
    uint32_t other = sources.add("other", "y").base;
    uint32_t own = sources.add("own", "x").base;
    diagnostics.report(AnError, {own, own + 1}, "bad").label({other, other + 1}, "because");
    EXPECT_EQ(render(diagnostics, sources, false),
              "own:1:1: error: bad\n 1 | x\n   | ^\n   > other:1:1\n 1 | y\n   | - because\n");
}

TEST(Diagnostics, KeepTwentyErrorsAndCountTheRest) {
    Diagnostics diagnostics;
    for (int i = 0; i < 23; ++i)
        diagnostics.report(AnError, {}, "bad");
    EXPECT_EQ(diagnostics.all().size(), 20U);
    EXPECT_TRUE(render(diagnostics, Sources(), false).ends_with("\n3 more errors not shown\n"));
}

TEST(Diagnostics, VoiceASuspicionOnlyWhenAnErrorConfirmsIt) {
    Diagnostics diagnostics;
    diagnostics.suspect({10, 20}, DiagnosticKind::MissingSeparator, {10, 11}, "cause");
    diagnostics.report(AnError, {30, 31}, "unrelated");
    ASSERT_EQ(diagnostics.all().size(), 1U);
    diagnostics.report(AnError, {15, 16}, "symptom");
    diagnostics.report(AnError, {40, 41}, "later symptom");
    ASSERT_EQ(diagnostics.all().size(), 2U);
    EXPECT_EQ(diagnostics.all().front().message, "cause");
}

} // namespace
} // namespace lazuli
