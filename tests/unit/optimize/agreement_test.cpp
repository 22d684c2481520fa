// However a random program is compiled, it gives the same value or fails every time. The verifiers run after each pass.
#include "generator.h"
#include "harness/files.h"
#include "harness/process.h"
#include "harness/seeds.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

using Failures = ProgramGenerator::Failures;

class Agreement : public testing::TestWithParam<unsigned> {
protected:
    void compare(Failures failures, const std::vector<std::string>& commands) {
        std::string program = ProgramGenerator(3 * GetParam() + unsigned(failures), failures).program();
        os::writeFile(folder_.path("main.lml"), program);
        Outcome plain = runWith("lazuli run -O0");
        ASSERT_TRUE(plain.status == 0 || (plain.status == 1 && failures == Failures::Uncaught)) << plain.err << program;
        for (const std::string& command : commands) {
            Outcome other = runWith(command);
            ASSERT_EQ(other.status, plain.status) << command << '\n' << errorIn(other) << program;
            ASSERT_EQ(errorIn(other).find("invalid memory"), std::string::npos) << command << '\n' << program;
            if (plain.status == 0)
                ASSERT_EQ(other.out, plain.out) << command << '\n' << program;
        }
    }

private:
    Outcome runWith(const std::string& command) {
        return run({command + " --verify --show main.lml", folder_.path("")});
    }

    // Without the warnings.
    static std::string errorIn(const Outcome& outcome) {
        return outcome.err.substr(std::min(outcome.err.find("error"), outcome.err.size()));
    }

    os::TemporaryFolder folder_;
};

TEST_P(Agreement, OnCaughtFailures) {
    compare(Failures::Caught, {"lazuli run -O1", "LAZULI_GC_STRESS=1 lazuli run -O2", "lazuli run --full-laziness",
                               "LAZULI_GC_STRESS=1 lazuli run --machine interpreter"});
}

TEST_P(Agreement, OnUncaughtFailures) {
    compare(Failures::Uncaught,
            {"lazuli run -O1", "LAZULI_GC_STRESS=1 lazuli run -O2", "lazuli run -O0 --machine interpreter"});
}

TEST_P(Agreement, AcrossStrategies) {
    compare(Failures::None,
            {"lazuli run -O2", "lazuli run --strategy value", "lazuli run --strategy value --machine interpreter"});
}

INSTANTIATE_TEST_SUITE_P(Seed, Agreement, seeds(6));

} // namespace
} // namespace lazuli::test
