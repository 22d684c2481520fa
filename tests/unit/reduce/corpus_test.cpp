// The terms of Stephanie Weirich's lambda-n-ways, with their recorded normal forms and numbers of steps.
#include "harness/files.h"
#include "harness/process.h"

#include <gtest/gtest.h>

#include <regex>

namespace lazuli::test {
namespace {

namespace fs = std::filesystem;

fs::path corpus() {
    const char* chosen = getenv("LAMBDA_N_WAYS");
    return chosen ? chosen : sourceFolder().parent_path() / "shared/corpus/lambda-n-ways";
}

std::vector<std::string> numbersAfter(const std::string& label, const std::string& text) {
    std::vector<std::string> numbers;
    std::regex pattern(label + " *([0-9]+)");
    for (auto match = std::sregex_iterator(text.begin(), text.end(), pattern); match != std::sregex_iterator(); ++match)
        numbers.push_back((*match)[1]);
    return numbers;
}

Outcome reduce(const fs::path& file, const std::string& flags) {
    std::string lines = file.filename() == "lennart.lam" ? "" : " --each-line";
    return run({"lazuli reduce --format de-bruijn " + flags + lines + " " + file.filename().string(), corpus()});
}

class Corpus : public testing::TestWithParam<std::tuple<std::string, std::string>> {};

TEST_P(Corpus, ReachesTheRecordedNormalForms) {
    if (!fs::exists(corpus()) && !getenv("LAMBDA_N_WAYS"))
        GTEST_SKIP() << "$LAMBDA_N_WAYS does not name a folder of terms from github.com/sweirich/lambda-n-ways";
    auto [machine, strategy] = GetParam();
    size_t compared = 0, counted = 0;
    for (const fs::path& recorded : filesUnder(corpus(), ".lam")) {
        if (recorded.stem().extension() != ".nf")
            continue;
        fs::path terms = corpus() / recorded.stem().replace_extension(".lam");
        // Compiling the hundreds of large random terms takes a minute.
        if (machine == "native" && fs::file_size(terms) > 5000 && !getenv("LAZULI_SEEDS"))
            continue;
        Outcome expected = reduce(recorded, "--machine reference --steps 0");
        Outcome found = reduce(terms, "--machine " + machine + " --strategy " + strategy);
        ASSERT_EQ(found.status, 0) << terms << found.err;
        ASSERT_FALSE(found.out.empty()) << terms;
        EXPECT_EQ(found.out, expected.out) << terms;
        ++compared;

        // The recorded steps are those of normal order.
        for (const fs::path& file : {terms, recorded}) {
            std::vector<std::string> steps = numbersAfter("-- num ?[sS]ubsts:", os::readFile(file));
            if (strategy == "name" && !steps.empty()) {
                EXPECT_EQ(numbersAfter("normal form after", found.err), steps) << file;
                counted += steps.size();
            }
        }
    }
    EXPECT_GT(compared, 10U);
    if (strategy == "name")
        EXPECT_GT(counted, 10U);
}

INSTANTIATE_TEST_SUITE_P(On, Corpus,
                         testing::Combine(testing::Values("reference", "interpreter", "native"),
                                          testing::Values("need", "name")));

} // namespace
} // namespace lazuli::test
