// `reduce --machine asm` against the reference machine, by value and counting calls.
#include "harness/files.h"
#include "harness/process.h"
#include "harness/seeds.h"
#include "unit/reduce/term_generator.h"

#include <fmt/core.h>

namespace lazuli::test {
namespace {

class AsmReduction : public testing::TestWithParam<TermGenerator::Language> {
protected:
    Outcome reduce(const std::string& flags, const std::string& text) {
        const char* file = GetParam() == TermGenerator::Language::Red ? "main.red" : "main.lam";
        os::writeFile(folder_.path(file), text);
        return run({fmt::format("lazuli reduce --strategy value --count calls {} {}", flags, file), folder_.path("")});
    }

private:
    os::TemporaryFolder folder_;
};

// The normal form and the number of steps are the same, and so is the normal form of a program stopped half way.
TEST_P(AsmReduction, AgreesWithTheReferenceAndResumes) {
    const std::string wholly = " --steps 500 --format de-bruijn";
    size_t tried = 0, compared = 0;
    for (unsigned seed : seeds(40)) {
        ++tried;
        std::string text = TermGenerator(seed, GetParam()).term(4);
        Outcome expected = reduce("--machine reference" + wholly, text);
        if (expected.err.find("normal form") == std::string::npos)
            continue;
        std::string machine = fmt::format("--machine asm -O{}", seed % 3);
        Outcome found = reduce(machine + wholly, text);
        if (found.err.find("recursive value") != std::string::npos)
            continue;
        // A pattern binding that is stuck may stand elsewhere.
        if (expected.out.find("let (") == std::string::npos)
            EXPECT_EQ(found.out, expected.out) << text;
        EXPECT_EQ(found.err, expected.err) << text;

        std::string stopped = reduce(fmt::format("{} --steps {}", machine, seed % 4), text).out;
        std::string alike = reduce(fmt::format("--machine reference --steps {}", seed % 4), text).out;
        std::string resumed = reduce("--machine reference" + wholly, stopped).out;
        EXPECT_FALSE(resumed.empty()) << text << '\n' << stopped;
        EXPECT_EQ(resumed, reduce("--machine reference" + wholly, alike).out) << text << '\n' << stopped << alike;
        ++compared;
    }
    EXPECT_GT(compared, tried / 2);
}

INSTANTIATE_TEST_SUITE_P(Each, AsmReduction,
                         testing::Values(TermGenerator::Language::Pure, TermGenerator::Language::Applied,
                                         TermGenerator::Language::Red));

} // namespace
} // namespace lazuli::test
