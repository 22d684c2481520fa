// Names with every mark of ASCII, as the real make and ninja read them.
#include "build/depfile.h"
#include "harness/process.h"
#include "os/files.h"
#include "support/failure.h"

#include <gmock/gmock.h>

namespace lazuli::test {
namespace {

using build::DepfileReader;
using testing::HasSubstr;

struct Rule {
    std::string target = "out", source = "in", header = "part";
};

class Depfile : public testing::Test {
protected:
    // False if the names are refused.
    bool write(const Rule& rule, DepfileReader reader) {
        try {
            text_ = build::printDepfile(rule.target, {rule.source, rule.header}, reader);
        } catch (const Failure& refusal) {
            EXPECT_THAT(refusal.what(), HasSubstr("a depfile has no way to name"));
            return false;
        }
        folder_.emplace();
        for (const std::string& name : {rule.source, rule.header})
            os::writeFile(folder_->path(name), "");
        os::writeFile(folder_->path("rules"), text_);
        return true;
    }

    // Make's database gives each name as it is, and lists each file that it has heard of.
    void expectMakeReads(const Rule& rule, bool headerHasRule) const {
        Outcome make = run({"make -rRpq -f rules", folder_->path("")});
        SCOPED_TRACE(text_ + make.err);
        std::string files = make.out.substr(std::min(make.out.find("\n# Files"), make.out.size()));
        EXPECT_THAT(files, HasSubstr("\n\n" + rule.target + ": " + rule.source + ' ' + rule.header + '\n'));
        EXPECT_THAT(files, HasSubstr('\n' + rule.source + ":\n"));
        EXPECT_THAT(files, HasSubstr((headerHasRule ? "\n\n" : "\n") + rule.header + ":\n"));
    }

    void expectNinjaReads(const Rule& rule) const {
        os::writeFile(folder_->path("build.ninja"), "rule copy\n"
                                                    "  command = cp rules found && touch done\n"
                                                    "  depfile = found\n"
                                                    "  deps = gcc\n"
                                                    "build done: copy\n");
        Outcome ninja = run({"ninja >&2 && ninja -t deps | tail -n +2", folder_->path("")});
        EXPECT_EQ(ninja.out, "    " + rule.source + "\n    " + rule.header + "\n\n") << text_ << ninja.err;
    }

    // Gives the marks that are refused in this form of name, where `X` stands for each.
    std::string tryEveryMark(std::string form, std::string Rule::* role, DepfileReader reader) {
        std::string refused;
        size_t place = form.find('X');
        for (char mark = ' '; mark <= '~'; ++mark) {
            if (isalnum(mark) || mark == '/')
                continue;
            Rule rule;
            rule.*role = form.replace(place, 1, 1, mark);
            if (!write(rule, reader)) {
                refused += mark;
                continue;
            }
            expectMakeReads(rule,
                            reader == DepfileReader::Make || rule.header.find_first_of("%=") == std::string::npos);
            if (reader == DepfileReader::MakeOrNinja)
                expectNinjaReads(rule);
        }
        return refused;
    }

private:
    std::optional<os::TemporaryFolder> folder_;
    std::string text_;
};

TEST_F(Depfile, MakeReadsEveryMark) {
    for (auto role : {&Rule::target, &Rule::source, &Rule::header}) {
        EXPECT_EQ(tryEveryMark("Xa", role, DepfileReader::Make), "");
        EXPECT_EQ(tryEveryMark("aXb", role, DepfileReader::Make), "");
        EXPECT_EQ(tryEveryMark("aX", role, DepfileReader::Make), " )\\");
    }
}

TEST_F(Depfile, NinjaReadsWhatIsNotRefused) {
    EXPECT_EQ(tryEveryMark("aXb", &Rule::target, DepfileReader::MakeOrNinja), "");
    EXPECT_EQ(tryEveryMark("Xa", &Rule::source, DepfileReader::MakeOrNinja), "\"&'*;<>?^`|");
    EXPECT_EQ(tryEveryMark("aXb", &Rule::header, DepfileReader::MakeOrNinja), "\"&'*;<>?^`|");
    EXPECT_EQ(tryEveryMark("aX", &Rule::header, DepfileReader::MakeOrNinja), " \"&')*:;<>?\\^`|");
}

TEST_F(Depfile, ABackslashIsNotTakenForAnEscape) {
    EXPECT_EQ(tryEveryMark("a\\Xb", &Rule::header, DepfileReader::Make), "%*;=?[|");
    EXPECT_EQ(tryEveryMark("a\\Xb", &Rule::header, DepfileReader::MakeOrNinja), "\"#$%&'*:;<=>?[^`|");
}

TEST_F(Depfile, OtherNamesThatMakeWouldMistakeAreRefused) {
    for (const char* name : {"two\nlines", "a\ttab", "~", "./~/a.h"})
        EXPECT_FALSE(write({.header = name}, DepfileReader::Make)) << name;
}

} // namespace
} // namespace lazuli::test
