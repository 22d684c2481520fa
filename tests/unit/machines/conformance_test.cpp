// Every abstract machine, at every level and under each of its strategies, gives what compiled code gives under that
// strategy. The golden conformance cases in turn hold compiled code to the language's definition. The machines
// of the taxonomy are too many for this, and have a suite of their own.
#include "golden/programs.h"
#include "harness/files.h"
#include "harness/process.h"
#include "harness/seeds.h"
#include "harness/text.h"
#include "jobs/machines.h"
#include "unit/optimize/generator.h"
#include "unit/reduce/term_generator.h"

#include <fmt/core.h>

namespace lazuli::test {
namespace {

struct Variant {
    std::string machine;
    std::string strategy;
};

std::vector<Variant> variants() {
    std::vector<Variant> all;
    for (const machines::Design* design : machines::designs())
        for (core::Strategy strategy : design->strategies)
            if (!design->composition)
                all.push_back({std::string(design->name), std::string(core::name(strategy))});
    return all;
}

class OnMachine : public testing::TestWithParam<Variant> {
protected:
    Outcome lazuli(const std::string& command, const std::string& environment = "") {
        return run({fmt::format("{} lazuli {} --strategy {} --max-heap 64M --max-stack 16M {}", environment, command,
                                GetParam().strategy, file_),
                    folder_.path("")});
    }

    void write(const std::string& file, const std::string& text) {
        os::writeFile(folder_.path(file_ = file), text_ = text);
    }

    // One of the levels, which take turns, collects at every allocation.
    void expectAtEachLevel(const Outcome& expected) {
        // A program that is refused would be refused by every machine alike.
        ASSERT_TRUE(expected.status && (expected.status != 2 || !contains(expected.err, "error")))
            << text_ << expected.err;
        for (int level = 0; level <= 2; ++level) {
            bool stress = (level + turn_) % 3 == 0 && expected.out.size() < 2000;
            std::string command = fmt::format("run --show --machine {} -O{}", GetParam().machine, level);
            Outcome found = lazuli(command, stress ? "LAZULI_GC_STRESS=1" : "");
            std::string context = fmt::format("{}{}\n{}\n{}", command, stress ? ", stressed" : "", text_, found.err);
            ASSERT_EQ(found.status, expected.status) << context;
            ASSERT_EQ(found.err.find("invalid memory"), std::string::npos) << context;
            if (expected.status == 0)
                ASSERT_EQ(found.out, expected.out) << context;
        }
        ++turn_;
        ++compared_;
    }

    Outcome compiled() { return lazuli("run --show -O0 --machine interpreter"); }

    // A strict strategy cannot finish some programs, and by name others take too long.
    bool finishes() {
        return lazuli("reduce --steps 300000 --format size").err.find("normal form") != std::string::npos;
    }

    Outcome shell(const std::string& script) { return run({script, folder_.path("")}); }
    const std::string& text() const { return text_; }

    size_t compared_ = 0;

private:
    os::TemporaryFolder folder_;
    std::string file_, text_;
    int turn_ = 0;
};

TEST_P(OnMachine, ConformanceCases) {
    bool isLazy = GetParam().strategy == "need";
    for (const ConformanceGroup& group : conformanceGroups()) {
        write("main.lml", group.together());
        if (isLazy || finishes()) {
            ASSERT_NO_FATAL_FAILURE(expectAtEachLevel(compiled()));
            continue;
        }
        ConformanceGroup finishing{group.given};
        for (size_t i = 0; i < group.expressions.size(); ++i)
            if (write("main.lml", group.program(i)); finishes())
                finishing.expressions.push_back(group.expressions[i]);
        write("main.lml", finishing.together());
        if (!finishing.expressions.empty())
            ASSERT_NO_FATAL_FAILURE(expectAtEachLevel(compiled()));
    }
    EXPECT_GT(compared_, conformanceGroups().size() / 2);
}

TEST_P(OnMachine, RandomTypedPrograms) {
    using Failures = ProgramGenerator::Failures;
    size_t tried = 0;
    for (unsigned seed : seeds(8)) {
        ++tried;
        Failures failures = seed % 2 && GetParam().strategy != "value" ? Failures::Caught : Failures::None;
        write("main.lml", ProgramGenerator(seed, failures).closedProgram());
        if (!finishes())
            continue;
        Outcome expected = lazuli("run --show -O0 --machine native");
        ASSERT_EQ(expected.status, 0) << expected.err;
        ASSERT_NO_FATAL_FAILURE(expectAtEachLevel(expected));
    }
    EXPECT_GT(compared_, tried / 2);
}

// A machine is taken under λs by applying its functions to variables, so it finds normal forms too.
TEST_P(OnMachine, RandomPureTerms) {
    size_t tried = 0;
    for (unsigned seed : seeds(40)) {
        ++tried;
        write("main.lam", TermGenerator(seed, TermGenerator::Language::Pure).term(4));
        Outcome expected = lazuli("reduce --machine reference --steps 2000 --format de-bruijn");
        if (expected.err.find("normal form") == std::string::npos)
            continue;
        std::string command = fmt::format("lazuli run --machine {} --strategy {} -O{} main.lam", GetParam().machine,
                                          GetParam().strategy, seed % 3);
        Outcome found = shell(command + " | lazuli reduce --syntax lam --steps 0 --format de-bruijn -");
        ASSERT_EQ(found.out, expected.out) << command << '\n' << text() << '\n' << found.err;
        ++compared_;
    }
    EXPECT_GT(compared_, tried / 2);
}

INSTANTIATE_TEST_SUITE_P(Each, OnMachine, testing::ValuesIn(variants()),
                         [](const auto& each) { return each.param.machine + "_by_" + each.param.strategy; });

} // namespace
} // namespace lazuli::test
