// Each job, with no code generator and a host that is all in memory.
#include "jobs/api.h"
#include "jobs/json.h"
#include "jobs/profile.h"
#include "jobs/stages.h"
#include "jobs/stepper.h"
#include "text.h"

#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

namespace lazuli::test {
namespace {

using jobs::Ending;
using Json = nlohmann::json;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

const std::string doubling = "let double x = x + x in double (3 * 4)";
const std::string factorial = "let rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 5";

TEST(EveryJob, RunReadsAndWritesThroughTheHost) {
    Text text(R"(trace "looking" (reverse input @ hd argv))");
    Streams streams("cba");
    jobs::Run run = jobs::run(text.program(), text.sources(), text.settings, {.arguments = {"!"}}, streams.host);
    EXPECT_EQ(run.status, jobs::Done);
    EXPECT_EQ(streams.host.output(), "abc!");
    EXPECT_EQ(streams.host.errors(), "looking\n");
}

TEST(EveryJob, AFailureIsDataAndIsNotPrinted) {
    Text text("let f x =\n  10 / x in f (length input)");
    Streams streams;
    jobs::Problem problem = jobs::run(text.program(), text.sources(), text.settings, {}, streams.host).problem.value();
    EXPECT_EQ(std::tie(problem.message, problem.file, problem.line, problem.column),
              std::tuple("division by zero", "main", 2, 6));
    EXPECT_EQ(streams.host.errors(), "");
}

TEST(EveryJob, RunAppliesAnUntypedProgramToItsInput) {
    Text text("\\input. input", Notation::Lam);
    Streams streams("echo");
    jobs::run(text.program(), text.sources(), text.settings, {.io = jobs::Io::Bytes}, streams.host);
    EXPECT_EQ(streams.host.output(), "echo");
}

// Every entry point of the runtime, under the check that it is called by its own type.
TEST(EveryJob, TheInterpreterCallsTheRuntime) {
    const std::string source = R"(
        let a = array 1 3 hd [i, i * i ;; i <- [1..3]] and big = 99999999999999999999# in
        (a ? 2, fmtf ".1f" (sqrt 6.25), stof "1.5", big *# big /# big -# big, [1; 2] < [1; 3], force [1],
         catch (itos (a ? 4)) (\why. "caught"), (\f. f 1 2 3) (\x. \y. \z. x + y + z), length argv))";
    for (std::string_view machine : {"interpreter", "reference"}) {
        for (int level : {0, 2}) {
            Text text(source, Notation::Lml, machine);
            text.settings.level = level;
            Streams streams;
            jobs::run(text.program(), text.sources(), text.settings, {.show = true}, streams.host);
            EXPECT_THAT(streams.host.output(), HasSubstr(R"(4, "2.5", 1.5, 0#, true, [1], "caught", 6, 0)")) << machine;
        }
    }
    Text text(source);
    jobs::Reduction reduction(text.program(), text.sources(), text.settings);
    EXPECT_EQ(reduction.run({}).ending, Ending::Normal);
    EXPECT_THAT(reduction.print({}).text, HasSubstr(R"(4, "2.5", 1.5, 0#, true, [1], "caught", 6,)"));
}

TEST(EveryJob, Reduce) {
    Text text("(\\f x. f (f x)) (\\f x. f (f x))", Notation::Lam);
    jobs::Reduction reduction(text.program(), text.sources(), text.settings, {.sizeOnly = true});
    EXPECT_EQ(reduction.run({}).ending, Ending::Normal);
    EXPECT_EQ(reduction.print({}).text, "11"); // the numeral 4: two λs, four applications and five variables
}

TEST(EveryJob, Step) {
    Text text(doubling);
    jobs::Stepper stepper(text.program(), text.sources(), text.settings);
    std::vector<std::string> steps;
    while (stepper.advance())
        steps.push_back(stepper.lastRule() + ": " + stepper.reduction().print({.brief = true}).text);
    EXPECT_THAT(steps,
                testing::ElementsAre(": double (3 * 4)", "double: let x = 3 * 4 in x + x", "*: 12 + 12", "+: 24"));
}

TEST(EveryJob, Trace) {
    Text text("(\\x. x) 7", Notation::Lam, "cam");
    Streams streams;
    std::vector<std::string> instructions;
    text.settings.level = 0;
    jobs::Trace trace =
        jobs::trace(text.program(), text.sources(), text.settings, {}, {}, streams.host,
                    [&](const jobs::TraceRow& row) { return instructions.push_back(row.instruction), true; });
    EXPECT_EQ(trace.run.costs.counters->instructions, instructions.size());
    EXPECT_THAT(instructions, Contains("App"));
    EXPECT_EQ(streams.host.output(), "7\n");
}

TEST(EveryJob, CompareRunsEveryMachineButNative) {
    Text text(factorial);
    runtime::EmptyHost nothing;
    for (const jobs::Machine& machine : jobs::allMachines()) {
        text.settings.machine = machine;
        jobs::Trial trial =
            jobs::unpackTrial(pack(runTrial(text.program(), text.sources(), text.settings, {{.show = true}}, nothing)));
        if (machine.engine == jobs::Engine::Native)
            EXPECT_THAT(trial.problem.value().message, HasSubstr("needs LLVM"));
        else
            EXPECT_EQ(trial.output, "120\n") << machine.name;
    }
}

TEST(EveryJob, EveryStageUpToMcode) {
    for (Notation notation : {Notation::Lml, Notation::Lam}) {
        Text text("(\\number. number) 4242", notation);
        std::vector<std::string> stages = stagesOf(text.settings);
        EXPECT_EQ(stages.back(), "mcode");
        for (const std::string& stage : stages) {
            LinkedText printed = isSourceStage(text.settings, stage)
                                     ? jobs::printSourceStage(text.document, stage).value()
                                     : printStage(text.program(), text.sources(), text.settings, stage);
            EXPECT_THAT(printed.text, HasSubstr(stage == "types"   ? "Int"
                                                : stage == "mcode" ? "main"
                                                                   : "4242"))
                << stage;
        }
    }
}

TEST(EveryJob, Profile) {
    Text text("let rec upto n = if n = 0 then [] else n . upto (n - 1) in let l = upto 5000 in length l + Sum l");
    Streams streams;
    auto [report, run] = jobs::Profiler(text.program(), text.sources(), text.settings).run({}, streams.host);
    EXPECT_EQ(streams.host.output(), "12507500");
    auto upto = std::ranges::find(report.functions, "upto", [](const auto& each) { return each.function.name; });
    ASSERT_NE(upto, report.functions.end());
    EXPECT_GE(upto->cost.allocated, 5000 * 3 * sizeof(uint64_t)); // its cells, at least
}

TEST(EveryJob, ThatThePageAsksFor) {
    jobs::Api api({.heap = 16 * megabyte});
    auto ask = [&](std::string_view job, Json request) {
        request.emplace("source", doubling);
        return Json::parse(api.perform(job, request.dump()));
    };
    Json none = Json::object();
    EXPECT_EQ(ask("catalogue", none)["machines"].size(), jobs::allMachines().size());
    EXPECT_EQ(ask("check", none)["functions"], Json({"double"}));
    EXPECT_EQ(ask("type", {{"at", 32}})["type"], "Int");
    EXPECT_EQ(ask("stage", none)["stage"], "mcode");
    EXPECT_EQ(ask("step", {{"step", 3}})["program"], "24");
    EXPECT_EQ(ask("step", {{"step", 1}})["next"]["rule"], "*");
    EXPECT_EQ(ask("run", none)["output"], "24\n");
    EXPECT_EQ(ask("state", {{"machine", "g"}, {"step", 2}})["row"]["step"], 2);
    EXPECT_EQ(ask("trace", {{"machine", "cam"}})["end"]["output"], "24\n");
    EXPECT_EQ(ask("run", {{"source", "openfile \"x\""}})["output"], "No \"the playground has no files\"\n");
}

TEST(EveryJob, ThePageGetsWhatWasTracedBeforeAFailure) {
    Json request{{"source", R"(trace "here" (fail "oops"))"}};
    EXPECT_EQ(Json::parse(jobs::Api({}).perform("run", request.dump()))["message"], "here\nFail:oops");
}

TEST(EveryJob, ThePageIsToldOfNoFlags) {
    jobs::Api api({.heap = 4 * megabyte, .output = 100});
    auto complaintOf = [&](std::string_view job, const Json& request) -> std::string {
        Json answer = Json::parse(api.perform(job, request.dump()));
        return answer.contains("diagnostics") ? answer["diagnostics"][0].at("message")
                                              : answer.at(answer.contains("error") ? "error" : "message");
    };
    for (const auto& [job, request] : std::vector<std::pair<std::string, Json>>{
             {"run", {{"source", "let l = from 1 in length l + hd l"}}},
             {"run", {{"source", "let rec f n = 1 + f n in f 0"}}},
             {"run", {{"source", "let rec f n = 1 + f n in f 0"}, {"machine", "reference"}}},
             {"run", {{"source", "from 1"}}},
             {"run", {{"source", "\\x. x"}, {"machine", "reference"}, {"plain", true}}},
             {"run", {{"source", "1"}, {"machine", "none"}}},
             {"run", {{"source", "1"}, {"machine", "Nm,As"}, {"nodes", "tagged"}, {"merge", "s=e"}}},
             {"step", {{"source", "let rec f n = 1 + f n in f 0"}, {"step", 100'000'000}}},
             {"check", {{"source", "let f = f in f"}, {"syntax", "lam"}}},
             {"check", {{"source", "\\x (x x)"}, {"syntax", "lam"}}},
             {"check", {{"source", "\\2x. 2x"}, {"syntax", "lam"}}},
             {"check", {{"source", "(1, 2)"}, {"syntax", "red"}}}})
        EXPECT_THAT(complaintOf(job, request), Not(HasSubstr("--"))) << request;
}

} // namespace
} // namespace lazuli::test
