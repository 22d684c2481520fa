// Who is charged for what. The expected sizes follow from the layout of objects: a header and a word for each field.
#include "harness/dialogue.h"
#include "harness/files.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <csignal>

namespace lazuli::test {
namespace {

using Json = nlohmann::json;
using testing::AllOf;
using testing::Ge;
using testing::Gt;
using testing::HasSubstr;
using testing::Le;
using testing::Not;

constexpr uint64_t listCell = 24;

// `walk` forces a list, and itself allocates nothing.
const std::string lists = "let rec make 0 = [] || make n = n . make (n - 1)\n"
                          "and walk [] = 0 || walk (_ . rest) = walk rest in\n";

Json named(const Json& entries, const std::string& name) {
    for (const Json& entry : entries)
        if (entry["name"] == name)
            return entry;
    return {{"allocation", 0}, {"library", Json::array()}};
}

uint64_t allocationOf(const Json& entries, const std::string& name) {
    return named(entries, name)["allocation"];
}

class Profiling : public testing::Test {
protected:
    Command command(const std::string& script) const { return {script, folder.path("")}; }

    Json profile(const std::string& source, const std::string& flags = "") const {
        os::writeFile(folder.path("main.lml"), source);
        Outcome outcome = run(command("lazuli profile --json --verify main.lml " + flags));
        Json result = Json::parse(outcome.out);
        EXPECT_EQ(result["status"], outcome.status.value_or(-1)) << outcome.err;
        return result;
    }

    // Once the program has printed "ready".
    Json interrupted(const std::string& source) const {
        os::writeFile(folder.path("main.lml"), source);
        Dialogue user(command("exec lazuli profile --json main.lml >profile.json"), Channel::Pipe);
        EXPECT_TRUE(user.hears("ready")) << user.transcript();
        user.signal(SIGINT);
        EXPECT_EQ(user.finish(), 130) << user.transcript();
        return Json::parse(os::readFile(folder.path("profile.json")));
    }

    os::TemporaryFolder folder;
};

class ProfilingWith : public Profiling, public testing::WithParamInterface<const char*> {};

INSTANTIATE_TEST_SUITE_P(Flags, ProfilingWith, testing::Values("-O0", "-O1", "-O2", "--strategy value"));

TEST_P(ProfilingWith, TheWriterPaysAndNotTheForcer) {
    Json result = profile(lists + "let xs = make 100000 in walk xs + walk xs", GetParam());
    EXPECT_GE(allocationOf(result["functions"], "make"), 100000 * listCell);
    EXPECT_EQ(allocationOf(result["functions"], "walk"), 0);

    // The second walk holds the list. A census may come a little before it is whole.
    Json largest = result["producers"][0];
    EXPECT_EQ(largest["name"], "make");
    EXPECT_EQ(largest["line"], 1);
    EXPECT_EQ(largest["objects"], "list cells");
    EXPECT_THAT(largest["peak"].get<uint64_t>(), AllOf(Gt(80000 * listCell), Le(100000 * listCell)));
}

TEST_P(ProfilingWith, TheLibraryIsChargedToEachCaller) {
    Json result = profile(lists + "let once xs = reverse xs and often xs = reverse xs in\n"
                                  "walk (once (make 10000)) + walk (often (make 30000))",
                          GetParam());
    auto inReverse = [&](const char* caller) {
        return allocationOf(named(result["functions"], caller)["library"], "reverse");
    };
    EXPECT_THAT(inReverse("once"), AllOf(Ge(10000 * listCell), Le(10010 * listCell)));
    EXPECT_THAT(inReverse("often"), AllOf(Ge(30000 * listCell), Le(30010 * listCell)));
    EXPECT_EQ(allocationOf(result["functions"], "reverse"), 0);
}

TEST_P(ProfilingWith, TheAccountsAddUpToWhatRunAllocates) {
    // The runtime allocates the Integers, and the array outside the nursery.
    Json result = profile("let rec power 0 = 1# || power n = 7# *# power (n - 1) in\n"
                          "let squares = array 1 9000 hd [i, i * i;; i <- [1..9000]] in\n"
                          "length (Iitos (power 900)) + Sum (sort (>) [squares ? i;; i <- [1..9000]])",
                          GetParam());
    uint64_t sum = 0;
    for (const Json& function : result["functions"])
        sum += function["allocation"].get<uint64_t>();
    EXPECT_EQ(result["allocation"], sum);
    EXPECT_THAT(run(command(fmt::format("lazuli run --stats main.lml {}", GetParam()))).err,
                HasSubstr(fmt::format("allocation: {}\n", sum)));
}

TEST_F(Profiling, CensusesAreTheSameInEveryRun) {
    std::string source = os::readFile(sourceFolder() / "examples/dice.lml");
    auto liveOf = [](const Json& result) {
        std::vector<std::pair<uint64_t, uint64_t>> points;
        for (const Json& census : result["censuses"])
            points.emplace_back(census["allocation"], census["live"]);
        return points;
    };
    Json first = profile(source);
    EXPECT_GT(first["censuses"].size(), 20);
    EXPECT_EQ(liveOf(first), liveOf(profile(source)));
}

TEST_F(Profiling, NamesLocalFunctionsAndOtherModules) {
    os::writeFile(folder.path("maker.m"), "module\nexport upto;\n"
                                          "upto n =\n"
                                          "    let rec go i = if i > n then [] else i . go (i + 1) in go 1\nend\n");
    Json result = profile("#include \"maker.t\"\n" + lists + "walk (upto 10000)");
    Json go = named(result["functions"], "upto.go");
    EXPECT_GE(go["allocation"], 10000 * listCell);
    EXPECT_EQ(go["file"], "maker.m");
    EXPECT_EQ(go["line"], 4);
}

TEST_F(Profiling, NamesTheProducerThatExhaustsTheHeap) {
    Json result = profile(lists + "let xs = make 100000000 in walk xs + walk xs", "--max-heap 8M");
    EXPECT_EQ(result["status"], 1);
    EXPECT_EQ(result["producers"][0]["name"], "make");
    EXPECT_GT(result["producers"][0]["peak"], 2 << 20);
}

// Each level needs a return address at least.
TEST_F(Profiling, SeesARecursionThatAllocatesNothing) {
    std::string depth = "let rec depth 0 = 0 || depth n = depth (n - 1) * 3 % 7 + 1 in depth ";
    EXPECT_GE(profile(depth + "100000")["peakStack"], 100000 * 8);
    EXPECT_LT(profile(depth + "10")["peakStack"], 64 << 10);
}

TEST_F(Profiling, ControlCGivesTheProfileSoFar) {
    Json result = interrupted(lists + R"(itos (walk (make 10000)) @ "ready" @ itos (walk (make (-1))))");
    EXPECT_EQ(result["status"], 130);
    EXPECT_GE(allocationOf(result["functions"], "make"), 10000 * listCell);
}

TEST_F(Profiling, ControlCEndsALoopThatAllocatesNothing) {
    EXPECT_EQ(
        interrupted(R"(let rec spin n = if n < 0 then n else spin (n % 7 + 1) in "ready" @ itos (spin 1))")["status"],
        130);
}

TEST_F(Profiling, ControlCEndsAWaitForInput) {
    EXPECT_EQ(interrupted(R"("ready" @ input)")["status"], 130);
}

TEST_F(Profiling, ThePageKeepsProgramTextAsText) {
    os::writeFile(folder.path("<script>.lml"), "let rec make 0 = [] || make n = \"<script>&\xff\" . make (n - 1) in\n"
                                               "let xs = make 10000 in length xs + length (tl xs)");
    ASSERT_EQ(run(command("lazuli profile '<script>.lml' -o page.html")).status, 0);
    std::string page = os::readFile(folder.path("page.html"));
    EXPECT_THAT(page, Not(HasSubstr("<script")));
    EXPECT_THAT(page, HasSubstr("<title>Profile of &#60;script&#62;.lml</title>"));
    EXPECT_THAT(page, HasSubstr("make n = &#34;&#60;script&#62;&#38;ÿ&#34; . make"));
    EXPECT_THAT(page, HasSubstr("<title>make: list cells</title></polygon>"));
}

} // namespace
} // namespace lazuli::test
