// The rest of the suite is only as good as the runner's ability to fail.
#include "golden/execute.h"
#include "golden/transcript.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

Verdict::Kind judge(const std::string& sections, const Configuration& configuration = {}) {
    return checkCase(parseTestFile("=== case\n" + sections).cases.at(0), configuration).kind;
}

TEST(GoldenFormat, AnyBodySurvivesWritingAndReading) {
    for (const char* body : {"", "a", "a\n", "\n", "a\n\n", "\na\n", "--- run x\n", "=== x", "\\ end\n",
                             "\\ no newline\n", "\\--- x\n", "\\x.x\n"}) {
        TestFile file{"", {{"case", "", {{SectionKind::Run, "true"}, {SectionKind::Stdout, "", body}}}}};
        EXPECT_EQ(parseTestFile(renderTestFile(file) + "\n\n").cases.at(0).sections.at(1).body, body);
    }
}

TEST(GoldenFormat, MistakesAreRejected) {
    for (const char* text :
         {"--- run true\n", "=== a\n", "=== a\n--- rnu true\n", "=== a\n--- stdout\n--- run true\n",
          "=== a\n--- run true\nstray\n", "=== a\n--- run true\n--- status one\n",
          "=== a\n--- run true\n--- stdout\n--- stdout\n", "=== a\n--- values\n1 => 1\n",
          "=== a\n--- run true\n--- stderr contains\n", "=== a\n--- run true\n=== a\n--- run true\n"})
        EXPECT_THROW(parseTestFile(text), FormatError) << text;
}

TEST(GoldenCase, ComparesStatusAndBothStreams) {
    std::string command = "--- run cat; echo b >&2; exit 3\n--- stdin\na\n";
    EXPECT_EQ(judge(command + "--- status 3\n--- stdout\na\n--- stderr\nb\n"), Verdict::Passed);
    EXPECT_EQ(judge(command + "--- stdout\na\n--- stderr\nb\n"), Verdict::Failed);
    EXPECT_EQ(judge(command + "--- status 3\n--- stderr\nb\n"), Verdict::Failed);
    EXPECT_EQ(judge(command + "--- status 3\n--- stdout\na\n"), Verdict::Failed);
    EXPECT_EQ(judge(command + "--- status 3\n--- stdout\na\n\\ no newline\n--- stderr\nb\n"), Verdict::Failed);
}

TEST(GoldenCase, ContainsLooksForEachLine) {
    EXPECT_EQ(judge("--- run echo one two\n--- stdout contains\ntwo\none\n"), Verdict::Passed);
    EXPECT_EQ(judge("--- run echo one two\n--- stdout contains\none\nthree\n"), Verdict::Failed);
}

TEST(GoldenCase, RowsAreComparedWithWhatTheEnginePrints) {
    Configuration engine{"", "sh engine"};
    std::string fake = "--- file engine\necho '(1, 2)'\n";
    EXPECT_EQ(judge(fake + "--- values\na ==> 1\nb ==> 2\n", engine), Verdict::Passed);
    EXPECT_EQ(judge(fake + "--- values\na ==> 1\nb ==> 3\n", engine), Verdict::Failed);
}

TEST(GoldenCase, IsSkippedWithoutTheFolderThatItNeeds) {
    EXPECT_EQ(judge("--- needs NO_SUCH_VARIABLE\n--- run false\n"), Verdict::Skipped);
    EXPECT_EQ(judge("--- run false\n--- needs NO_SUCH_VARIABLE\n"), Verdict::Failed);
}

TEST(GoldenCase, UpdatingRewritesOnlyTheExpectations) {
    std::string start = "About the file.\n\n=== case\nAbout the case.\n--- file f\nnew\n--- run cat f; exit 1\n";
    TestFile file = parseTestFile(start + "--- stderr\nold\n");
    EXPECT_EQ(updateCase(file.cases.at(0), {}).kind, Verdict::Passed);
    EXPECT_EQ(renderTestFile(file), start + "--- status 1\n--- stdout\nnew\n");
}

Verdict::Kind judgePage(const std::string& transcript) {
    std::string page = "$ false\n```\n-- a.lam\n\nx\n```\nProse.\n```sh\nfalse\n```\n```\n" + transcript + "```\n";
    return checkCase(caseOfPage(page), {}).kind;
}

TEST(GoldenTranscript, ComparesAllThatEachCommandPrints) {
    EXPECT_EQ(judgePage("$ cat a.lam\n-- a.lam\n\nx\n$ true\n$ echo a >&2; printf b; exit 1\na\nb\n"), Verdict::Passed);
    EXPECT_EQ(judgePage("$ echo a |\n> tr a b # a remark\nb\n\n$ ls -d examples/.\nexamples/.\n"), Verdict::Passed);
    EXPECT_EQ(judgePage("$ echo a\nb\n"), Verdict::Failed);
    EXPECT_EQ(judgePage("$ echo a\na\n$ echo b >&2\n"), Verdict::Failed);
}

TEST(GoldenTranscript, TypesPromptedLinesIntoTheLoop) {
    EXPECT_EQ(judgePage("lml> (1 +\nlml| 2)\n3 : Int\n"), Verdict::Passed);
    EXPECT_EQ(judgePage("lml> 1 + 2\n4 : Int\n"), Verdict::Failed);
}

} // namespace
} // namespace lazuli::test
