// The answers that the page gets, without HTTP.
#include "build/compiler.h"
#include "jobs/api.h"
#include "os/threads.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <set>

namespace lazuli::test {
namespace {

using Json = nlohmann::json;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

Json askInText(const std::string& job, const std::string& request) {
    std::string answer;
    os::onDeepStack([&] { answer = jobs::Api({.heap = 32 << 20}, &build::llvm()).perform(job, request); });
    return Json::parse(answer);
}

Json ask(const std::string& job, const std::string& source, Json request = Json::object()) {
    request["source"] = source;
    return askInText(job, request.dump());
}

// Of ASCII text.
std::string part(const std::string& text, const Json& range) {
    return text.substr(range.at("from"), range.at("to").get<size_t>() - range.at("from").get<size_t>());
}

std::vector<std::string> linesOf(const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);)
        lines.push_back(line);
    return lines;
}

const std::string doubling = "let double x = x + x in double (3 * 4)";
const std::string factorial = "let rec fact n = if n = 0 then 1 else n * fact (n - 1) in Sum (map fact [2; 3])";

TEST(Jobs, PlacesAreCountedAsThePageCountsThem) {
    Json diagnostic = ask("check", "\"é😀\" @ oops")["diagnostics"][0];
    EXPECT_EQ(diagnostic["from"], 8);
    EXPECT_EQ(diagnostic["to"], 12);
    EXPECT_EQ(ask("type", "(\"é😀\", 'x')", {{"at", 9}})["type"], "Char");
    EXPECT_EQ(ask("check", factorial)["functions"][0], "fact");
}

TEST(Jobs, TypesAreFoundEvenBesideAnError) {
    std::string source = "let twice f x = f (f x) in (twice not true, 1 + 'a')";
    auto typeAt = [&](const char* text) { return ask("type", source, {{"at", source.find(text)}})["type"]; };
    EXPECT_EQ(typeAt("twice f"), "(*a -> *a) -> *a -> *a");
    EXPECT_EQ(typeAt("twice not"), "(Bool -> Bool) -> Bool -> Bool");
    EXPECT_EQ(typeAt("f x ="), "*a -> *a");
    EXPECT_EQ(ask("type", "\\x. x", {{"syntax", "lam"}, {"at", 1}}), Json::object());
}

TEST(Jobs, AStepShowsTheRedexAndWhatIsShared) {
    Json answer = ask("step", doubling, {{"step", 1}, {"width", 0}});
    std::string program = answer["program"];
    EXPECT_EQ(part(program, answer["main"]), "let x = 3 * 4 in x + x");
    EXPECT_EQ(part(program, answer["next"]["redex"]), "3 * 4");
    EXPECT_EQ(answer["next"]["rule"], "*");
    ASSERT_EQ(answer["sharing"].size(), 1U);
    EXPECT_EQ(part(program, answer["sharing"][0]["value"]), "3 * 4");
    EXPECT_EQ(answer["sharing"][0]["uses"].size(), 2U);

    Json last = ask("step", doubling, {{"step", 1000}});
    EXPECT_EQ(last["step"], 3);
    EXPECT_FALSE(last.contains("next"));
}

TEST(Jobs, ASubtermCanBeFocused) {
    std::string source = "(1 + 2) * ((3 + 4) * 5)";
    Json start = ask("step", source);
    std::vector<std::string> subterms;
    for (const Json& range : start["subterms"])
        subterms.push_back(part(start["program"], range));
    ASSERT_THAT(subterms, ElementsAre("1", "2", "1 + 2", "3", "4", "3 + 4", "5", "(3 + 4) * 5", source));
    EXPECT_EQ(ask("step", start["program"], {{"step", 9}, {"focus", start["subterms"][7]}})["program"], "(1 + 2) * 35");
    EXPECT_THAT(ask("step", source, {{"focus", {{"from", 1}, {"to", 4}}}}).value("error", ""), HasSubstr("no subterm"));
}

TEST(Jobs, SteppingGoesOnToTheNextCall) {
    std::vector<uint64_t> calls, found;
    for (Json at = ask("step", factorial); at.contains("next");
         at = ask("step", factorial, {{"step", int(at["step"]) + 1}}))
        if (at["next"]["rule"] == "fact")
            calls.push_back(at["step"]);
    for (Json at{{"step", 0}};
         (at = ask("step", factorial, {{"step", at["step"]}, {"until", "fact"}})).contains("next");)
        found.push_back(at["step"]);
    EXPECT_EQ(calls.size(), 7U);
    EXPECT_EQ(found, calls);
}

TEST(Jobs, AFailureLeavesTheLastProgram) {
    Json answer = ask("step", "(1 + 1) / (2 - 2)", {{"step", 100}});
    EXPECT_EQ(answer["program"], "2 / 0");
    EXPECT_EQ(answer["step"], 2);
    EXPECT_EQ(answer["failure"], "division by zero");
}

TEST(Jobs, StagesAreLinkedToTheSource) {
    for (const char* stage : {"core", "optimized", "mcode", "llvm", "asm"}) {
        Json answer = ask("stage", factorial, {{"stage", stage}, {"level", 1}});
        std::vector<std::string> linked;
        for (const Json& link : answer["links"])
            if (part(factorial, link["source"]).find("if n = 0") != std::string::npos)
                linked.push_back(part(answer["text"], link["text"]));
        EXPECT_THAT(linked, Contains(HasSubstr("fact"))) << stage;
    }
}

TEST(Jobs, EveryInstructionHasItsLineAndItsMeaning) {
    for (const char* machine : {"g", "cam", "asm", "fmc", "krivine", "g-model"}) {
        std::vector<std::string> code = linesOf(ask("stage", factorial, {{"machine", machine}})["text"]);
        std::set<std::string> meanings;
        size_t located = 0;
        for (int step = 1; step < 60; step += 4) {
            Json state = ask("state", factorial, {{"machine", machine}, {"step", step}});
            std::string instruction = state["row"]["instruction"];
            meanings.insert(state["meaning"]);
            if (state.contains("line") && instruction != "UNWIND") {
                EXPECT_THAT(code.at(state["line"]), testing::EndsWith(instruction)) << machine << " at " << step;
                ++located;
            }
        }
        EXPECT_GT(located, 5U) << machine;
        EXPECT_GT(meanings.size(), 4U) << machine;
    }
}

TEST(Jobs, ANodeKeepsItsIdentityFromStepToStep) {
    auto stateAt = [](int step) { return ask("state", doubling, {{"machine", "g-model"}, {"step", step}}); };
    Json before = stateAt(12)["heap"]["nodes"], after = stateAt(13)["heap"]["nodes"];
    ASSERT_GT(before.size(), 2U);
    for (const Json& node : before)
        EXPECT_THAT(after, Contains(node));

    Json last = stateAt(100000);
    EXPECT_EQ(last["end"]["output"], "24\n");
    EXPECT_EQ(last, stateAt(last["row"]["step"]));
    EXPECT_FALSE(stateAt(int(last["row"]["step"]) - 1).contains("end"));
    EXPECT_EQ(ask("trace", doubling, {{"machine", "g-model"}})["rows"].size(), last["row"]["step"]);
}

TEST(Jobs, ARunSaysHowItEnded) {
    EXPECT_EQ(ask("run", "rev (head 2 input)", {{"input", "abc"}, {"plain", true}, {"machine", "g"}})["output"], "ba");
    EXPECT_EQ(ask("run", "(\\x. x) y", {{"syntax", "lam"}})["output"], "y\n");
    EXPECT_THAT(ask("run", "fail \"oops\" + 1", {{"machine", "tim"}}).value("message", ""), HasSubstr("oops"));
    EXPECT_THAT(ask("run", "from 1", {{"machine", "interpreter"}}).value("message", ""), HasSubstr("more than 64K"));
    EXPECT_EQ(ask("run", "1", {{"machine", "Nm,As,Ucallee"}})["nearest"]["control"], "Nml");
    EXPECT_EQ(ask("run", "1 +")["diagnostics"].size(), 1U);
}

TEST(Jobs, ARequestThatIsWrongIsRefused) {
    for (const std::string& request :
         {std::string("["), std::string("3"), std::string(100000, '['), std::string(R"({"source": 1})"),
          std::string(R"({"source": "1", "step": -1})"), std::string(R"({"source": "1", "syntax": "c"})"),
          std::string(R"({"source": "1", "strategy": "whim"})"), std::string(R"({"source": "1", "focus": [1]})")})
        EXPECT_TRUE(askInText("step", request).contains("error")) << request.substr(0, 60);
}

} // namespace
} // namespace lazuli::test
