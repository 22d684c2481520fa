#include "compilation.h"
#include "core/print.h"
#include "support/failure.h"

#include <gmock/gmock.h>

namespace lazuli::test {
namespace {

using frontend::Document;
using testing::ElementsAre;
using testing::HasSubstr;

struct FilesInMemory final : FileSystem {
    std::string read(const std::string& path, size_t) const override { return texts.at(path); }
    Kind kindOf(const std::string& path) const override { return texts.contains(path) ? Kind::File : Kind::Absent; }
    bool isSame(const std::string& one, const std::string& other) const override { return one == other; }
    std::string realPath(const std::string& path) const override { return path; }

    std::map<std::string, std::string> texts;
};

TEST(Document, ReadsOnlyTheFilesThatItIsGiven) {
    FilesInMemory files;
    files.texts = {{"lib/one.m", "module\n#include \"value.h\"\nexport one; one = VALUE end"},
                   {"lib/value.h", "#define VALUE true"},
                   {"two.m", "module export two; two = 2 end"}};
    std::string text = "#include \"lib/one.t\"\nimport two: Int; if one then two else 0";
    Document document("main.m", text, {.files = &files}, {"two.m"});
    EXPECT_TRUE(document.lower()) << render(document.diagnostics(), document.sources(), false);
    EXPECT_THAT(document.filesRead(), ElementsAre("lib/one.m", "lib/value.h"));

    Compilation alone(text);
    EXPECT_FALSE(alone.parse());
    EXPECT_THAT(alone.messages(), HasSubstr("has no files"));
    EXPECT_THROW(Document("main.m", "1", {}, {"two.m"}).parse(), Failure);
}

TEST(Document, MayBeAskedInAnyOrderAndAgain) {
    Compilation document("let f (x.xs) = x + 1 in f [2]");
    EXPECT_EQ(document.typeAt(strlen("let f (x.xs) = x + ")).value().second, "Int");
    std::string first = core::print(document.lower().value());
    EXPECT_EQ(document.printInterface(), "Int\n");
    std::string warnings = document.messages();
    EXPECT_TRUE(document.parse() && document.check());
    EXPECT_EQ(core::print(document.lowerProgram().value()), first);
    EXPECT_EQ(document.messages(), warnings);

    Document term("main", "(\\x.x) y", {.notation = Notation::Lam});
    first = core::print(term.lower().value());
    EXPECT_EQ(core::print(term.lower().value()), first);
    EXPECT_FALSE(term.printTypes() || term.typeAt(0) || term.isModule());
}

TEST(Document, SurvivesErrorsAndReportsEachOnce) {
    for (const char* text : {"(1 +", "'a', 1 + true", "#error stop"}) {
        Compilation document(text);
        EXPECT_FALSE(document.lowerProgram() || document.lower() || document.check()) << text;
        EXPECT_FALSE(document.printTypes() || document.printInterface() || document.linkSummary()) << text;
        EXPECT_EQ(document.typeAt(1).has_value(), document.parse()) << text;
        EXPECT_EQ(document.diagnostics().count(Severity::Error), 1) << text;

        document.replaceText("true");
        EXPECT_EQ(document.printInterface(), "Bool\n");
        EXPECT_EQ(document.messages(), "");
    }
}

TEST(Document, AModuleIsNoProgram) {
    Compilation document("module export one; one = 1 end");
    EXPECT_THROW(document.lowerProgram(), Failure);
    EXPECT_TRUE(document.lower());
}

TEST(Document, TakesALineAtATime) {
    Compilation document("1 + true\n\n-- a remark\n'a'\n");
    EXPECT_EQ(document.takeNextLine(), 1);
    EXPECT_FALSE(document.check());
    EXPECT_EQ(document.takeNextLine(), 4);
    EXPECT_EQ(document.printInterface(), "Char\n");
    EXPECT_EQ(document.takeNextLine(), std::nullopt);
}

} // namespace
} // namespace lazuli::test
