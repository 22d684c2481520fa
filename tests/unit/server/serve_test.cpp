// A real `lazuli serve`, over its socket.
#include "harness/dialogue.h"
#include "harness/files.h"
#include "harness/http.h"
#include "harness/text.h"

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include <csignal>
#include <deque>
#include <fstream>
#include <random>
#include <thread>

namespace lazuli::test {
namespace {

using Json = nlohmann::json;
using testing::HasSubstr;
using testing::Not;

constexpr const char* endlessLoop = "let rec loop n = if n < 0 then 0 else loop (1 - n) in loop 0";
constexpr const char* endlessSleep = "delay 1000000";

std::string post(std::string_view job, std::string_view body, std::string_view headers = "Host: localhost\r\n") {
    return fmt::format("POST /api/{} HTTP/1.1\r\n{}Content-Type: application/json\r\nContent-Length: {}\r\n\r\n{}", job,
                       headers, body.size(), body);
}

std::string running(const std::string& source, const char* machine = "interpreter") {
    return post("run", Json{{"source", source}, {"syntax", "lml"}, {"machine", machine}, {"plain", true}}.dump());
}

std::string stepping(const std::string& source, int step, int width = 80) {
    return post("step", Json{{"source", source}, {"syntax", "lml"}, {"step", step}, {"width", width}}.dump());
}

std::string field(const HttpResponse& response, const char* name) {
    Json answer = Json::parse(response.body, nullptr, false);
    return answer.contains(name) ? answer[name].get<std::string>()
                                 : fmt::format("no {} in {}", name, response.body.substr(0, 500));
}

bool eventually(const std::function<bool()>& holds) {
    for (int tries = 0; tries < 6000 && !holds(); ++tries)
        std::this_thread::sleep_for(std::chrono::milliseconds(10));
    return holds();
}

struct ProcessStatus {
    pid_t id = 0, parent = 0;
    char state = 'X'; // dead

    explicit ProcessStatus(const std::filesystem::path& folder) {
        std::string name;
        std::ifstream(folder / "stat") >> id >> name >> state >> parent;
    }
};

class Serve : public testing::Test {
protected:
    void start(const std::string& flags = "--seconds 100") {
        server.emplace(Command{"echo $$; exec lazuli serve --port 0 " + flags, folder.path(""), {{"TOKEN", "hidden"}}},
                       Channel::Pipe);
        // An ASSERT would let the test go on, to send signals with no id.
        if (!server->hears("/\n") ||
            sscanf(server->transcript().c_str(), "%d The playground is at http://127.0.0.1:%hu/", &id, &port) != 2)
            throw std::runtime_error("the server did not start: " + server->transcript());
    }

    HttpResponse ask(const std::string& request) const {
        HttpConnection connection(port);
        connection.send(request);
        return connection.receive();
    }

    void expectStillServing() const { EXPECT_EQ(field(ask(running("itos (6 * 7)")), "output"), "42"); }

    // Zombies too.
    std::vector<pid_t> children() const {
        std::vector<pid_t> found;
        for (const auto& entry : std::filesystem::directory_iterator("/proc"))
            if (isdigit(entry.path().filename().string()[0]))
                if (ProcessStatus process(entry); process.parent == id)
                    found.push_back(process.id);
        return found;
    }

    pid_t startEndlessJob(HttpConnection& client) const {
        client.send(running(endlessSleep));
        return eventually([&] { return !children().empty(); }) ? children()[0] : throw std::runtime_error("no child");
    }

    os::TemporaryFolder folder;
    std::optional<Dialogue> server;
    pid_t id = 0;
    uint16_t port = 0;
};

TEST_F(Serve, ThePageComesWithItsPolicies) {
    start();
    HttpConnection browser(port);
    for (auto [path, type] : {std::pair("/", "text/html"), {"/app.js", "text/javascript"}, {"/app.css", "text/css"}}) {
        browser.send(fmt::format(
            "HEAD {0} HTTP/1.1\r\nHost: localhost\r\n\r\nGET {0} HTTP/1.1\r\nHost: localhost\r\n\r\n", path));
        HttpResponse head = browser.receive(false), whole = browser.receive();
        EXPECT_THAT(whole.head, testing::StartsWith("HTTP/1.1 200"));
        EXPECT_NE(whole.body, "");
        EXPECT_THAT(head.head, HasSubstr(fmt::format("Content-Length: {}\r", whole.body.size())));
        for (const char* wanted : {type, "script-src 'self';", "frame-ancestors 'none'", "nosniff"})
            EXPECT_THAT(whole.head, HasSubstr(wanted));
    }
}

TEST_F(Serve, OtherSitesAreRefused) {
    start();
    EXPECT_EQ(ask(post("catalogue", "{}", "Host: localhost:9\r\nOrigin: http://localhost:9\r\n")).status, 200);
    for (const char* headers : {"", "Host: site.example\r\n", "Host: localhost\r\nHost: site.example\r\n",
                                "Host: localhost\r\norigin: http://site.example\r\n"}) {
        HttpResponse response = ask(post("catalogue", "{}", headers));
        EXPECT_EQ(response.status, 403) << headers;
        EXPECT_THAT(field(response, "error"), HasSubstr("the playground answers only"));
    }
}

TEST_F(Serve, MalformedRequestsAreRefused) {
    start();
    std::string head = "POST /api/run HTTP/1.1\r\nHost: localhost\r\n";
    std::pair<std::string, int> cases[] = {
        {"nonsense\r\n\r\n", 400},
        {head + "no colon\r\n\r\n", 400},
        {head + "Content-Length: -1\r\n\r\n", 400},
        {head + "Content-Length: 99999999999\r\n\r\n", 413},
        {head + "Long: " + std::string(65 << 10, 'x') + "\r\n\r\n", 400},
        {head + "Content-Length: 0\r\n\r\n", 415},
        {"OPTIONS /api/run HTTP/1.1\r\nHost: localhost\r\n\r\n", 405},
        {post("absent", "{}"), 404},
    };
    for (const auto& [request, status] : cases)
        EXPECT_EQ(ask(request).status, status) << request.substr(0, 80);
    EXPECT_EQ(field(ask(post("run", std::string(5 << 20, ' '))), "error"), "the request is larger than 4M");
    for (const std::string& body : std::vector<std::string>{"", "{", "[]", "\"\xFF\"", std::string(100'000, '[')})
        EXPECT_TRUE(Json::parse(ask(post("run", body)).body).contains("error")) << body.substr(0, 80);

    HttpConnection stalled(port);
    stalled.send(head + "Content-Length: 10\r\n\r\n{");
    expectStillServing();
}

TEST_F(Serve, AnEndlessLoopRunsOutOfTime) {
    start("--seconds 0.3");
    EXPECT_EQ(field(ask(running(endlessLoop)), "error"), "out of time: stopped after 0.3 seconds");
    // On a busy computer even this may meet so low a cap.
    EXPECT_TRUE(eventually([&] { return field(ask(running("itos 1")), "output") == "1"; }));
}

TEST_F(Serve, AMemoryHogIsStopped) {
    start("--seconds 100 --max-heap 16M");
    for (const char* machine : {"native", "g"}) {
        EXPECT_THAT(ask(running("let all = from 1 in length all + hd all", machine)).body,
                    HasSubstr("the limit of 16M\""));
        expectStillServing();
    }
}

TEST_F(Serve, EndlessPrintingIsCutShort) {
    start("--seconds 100 --max-output 1K");
    for (const char* machine : {"native", "g"}) {
        HttpResponse response = ask(running("let rec ones = '1' . ones in ones", machine));
        EXPECT_EQ(field(response, "output"), std::string(1024, '1'));
        EXPECT_EQ(field(response, "message"), "printed more than 1K");
        expectStillServing();
    }
}

TEST_F(Serve, EveryEngineWordsAFailureAlike) {
    start("--seconds 100 --max-heap 16M");
    for (const char* machine : {"interpreter", "g", "reference"}) {
        auto failure = [&](const char* source) { return field(ask(running(source, machine)), "message"); };
        EXPECT_EQ(failure("fail \"oops\""), "oops");
        EXPECT_THAT(failure("itos (1 / 0)"), testing::MatchesRegex("(line 1: )?division by zero"));
        EXPECT_EQ(failure("let rec deep n = 1 + deep n in itos (deep 0)"),
                  "stack exhausted: the recursion is too deep for the limit of 8M");
    }
}

TEST_F(Serve, ACompilerThatNeedsTooMuchMemoryIsStopped) {
    start("--seconds 100 --max-heap 1M");
    std::string source = fmt::format("#define S0 \"{}\"\n", std::string(1000, 'x'));
    for (int i = 0; i < 14; ++i)
        source += fmt::format("#define S{0} (S{1} @ S{1})\n", i + 1, i);
    EXPECT_THAT(field(ask(running(source + "S12 @ S12 @ S12 @ S12", "g")), "error"),
                testing::ContainsRegex("^out of memory.* more than 258M$"));
    expectStillServing();
}

TEST_F(Serve, AHugeAnswerIsWithheld) {
    start("--seconds 100 --max-output 1K");
    std::string text;
    while (text.size() < 3'800'000)
        text += "λ"; // ten bytes of the answer
    std::string request = post("stage", Json{{"source", '"' + text + '"'}, {"syntax", "lml"}, {"stage", "asm"}}.dump());
    EXPECT_THAT(field(ask(request), "error"), testing::ContainsRegex("answer is longer than [0-9]+[KM]$"));
    expectStillServing();
}

TEST_F(Serve, TwentyClientsAreAllAnswered) {
    start();
    std::deque<HttpConnection> clients;
    for (int i = 0; i < 20; ++i) // half of them are slow, so some of those give way and start again
        clients.emplace_back(port).send(running(fmt::format("delay {} @ itos {}", i % 2 * 400, i)));
    EXPECT_LE(children().size(), 8);
    for (int i = 0; i < 20; ++i)
        EXPECT_EQ(field(clients[i].receive(), "output"), std::to_string(i));
    EXPECT_THAT(children(), testing::IsEmpty());
}

TEST_F(Serve, QuickJobsPassEndlessOnesWhichGoWithTheirClients) {
    start();
    std::deque<HttpConnection> clients;
    while (clients.size() < 10)
        clients.emplace_back(port).send(running(endlessSleep));
    ASSERT_TRUE(eventually([&] { return children().size() > 1; }));
    expectStillServing();
    for (const HttpConnection& client : clients)
        EXPECT_FALSE(client.isAnswered());
    clients.clear();
    EXPECT_TRUE(eventually([&] { return children().empty(); }));
    expectStillServing();
}

TEST_F(Serve, AClientThatHasFinishedSendingGetsItsWholeAnswer) {
    start("--seconds 100 --max-output 8M");
    HttpConnection client(port), browser(port);
    client.send(running("delay 100 @ itos 1") +
                running("delay 100 @ head 5000000 (let rec ones = '1' . ones in ones)"));
    client.finishSending();
    HttpResponse first = client.receive();
    EXPECT_THAT(first.head, testing::StartsWith("HTTP/1.1 200"));
    EXPECT_EQ(field(first, "output"), "1");
    EXPECT_EQ(field(client.receive(), "output").size(), 5'000'000);

    browser.send("GET /app.js HTTP/1.1\r\nHost: localhost\r\n\r\n");
    browser.finishSending();
    EXPECT_EQ(browser.receive().status, 200);
}

TEST_F(Serve, AJobGoesWithAClientThatHadSentMore) {
    start("--seconds 1000");
    std::optional<HttpConnection> client(port);
    startEndlessJob(*client);
    client->send(running("itos 1"));
    client.reset();
    EXPECT_TRUE(eventually([&] { return children().empty(); }));
}

// A request, and what its answer must hold.
std::pair<std::string, std::string> mixedRequest(unsigned kind, unsigned number) {
    auto term = [](const char* job, const std::string& source) {
        return post(job, Json{{"source", source}, {"syntax", "lam"}, {"step", 1}}.dump());
    };
    switch (kind % 10) {
    case 0: return {running(fmt::format("itos ({} + 1)", number)), fmt::format(R"("output":"{}")", number + 1)};
    case 1: return {post("check", Json{{"source", fmt::format("v{}", number)}}.dump()), fmt::format("`v{}`", number)};
    case 2:
    case 3: return {term("step", fmt::format("(\\x.x) v{}", number % 3)), fmt::format(R"("program":"v{})", number % 3)};
    case 4:
    case 5: return {term("run", fmt::format("(\\x.x) v{}", number)), fmt::format(R"("output":"v{})", number)};
    case 6: return {post("catalogue", "{}"), R"("machines":[)"};
    case 7: return {post("run", "[]"), "not a JSON object"};
    case 8: return {term("check", fmt::format("v{}", number)), R"("diagnostics":[])"};
    default: return {"GET / HTTP/1.1\r\nHost: localhost\r\n\r\n", "<title>"};
    }
}

// Each client keeps its connection, or has the server close it, or half-closes it, or closes it when it is answered.
TEST_F(Serve, MixedRequestsFromFourClientsAreAllAnswered) {
    constexpr unsigned requests = isSanitized ? 500 : 5000;
    start();
    auto beClient = [&](unsigned first) {
        enum Manner : uint8_t { Keeps, AsksToClose, HalfCloses, Closes };
        std::mt19937 random(first);
        std::optional<HttpConnection> connection;
        for (unsigned number = first; number < requests && !HasFailure(); number += 4) {
            auto [request, wanted] = mixedRequest(random(), number);
            Manner manner = random() % 2 ? Keeps : Manner(1 + random() % 3);
            if (manner == AsksToClose)
                request.insert(request.find("Host:"), "Connection: close\r\n");
            if (!connection)
                connection.emplace(port);
            connection->send(request);
            if (manner == HalfCloses)
                connection->finishSending();
            HttpResponse response = connection->receive();
            EXPECT_THAT(response.head, testing::StartsWith("HTTP/1.1 200")) << request;
            EXPECT_THAT(response.body, HasSubstr(wanted)) << request;
            if (manner != Keeps)
                connection.reset();
        }
    };
    std::vector<std::jthread> clients(4);
    for (unsigned i = 0; i < clients.size(); ++i)
        clients[i] = std::jthread(beClient, i);
}

TEST_F(Serve, TheStepsOfOneProgramShareAProcess) {
    start();
    EXPECT_THAT(field(ask(stepping("1 + 2 + 3", 1)), "program"), testing::StartsWith("3 + 3"));
    std::vector<pid_t> parked = children();
    ASSERT_EQ(parked.size(), 1);
    EXPECT_THAT(field(ask(stepping("1 + 2 + 3", 2, 40)), "program"), testing::StartsWith("6"));
    EXPECT_THAT(field(ask(stepping("1 + 2 + 3", 0)), "program"), testing::StartsWith("1 + 2 + 3"));
    EXPECT_EQ(children(), parked);

    kill(parked[0], SIGKILL);
    EXPECT_TRUE(eventually([&] { return children().empty(); }));
    for (int i = 3; i < 9; ++i)
        EXPECT_THAT(field(ask(stepping(fmt::format("1 + 2 + {}", i), 1)), "program"),
                    HasSubstr(fmt::format("3 + {}", i)));
    EXPECT_EQ(children().size(), 4);
}

TEST_F(Serve, AParkedProcessHasItsTimeAfreshAndNoMore) {
    start("--seconds 0.5");
    // On a busy computer any request may meet so low a cap.
    EXPECT_TRUE(eventually([&] {
        ask(stepping(endlessLoop, 1));
        std::vector<pid_t> parked = children();
        std::this_thread::sleep_for(std::chrono::milliseconds(600));
        return contains(ask(stepping(endlessLoop, 300'000)).body, R"("step":300000)") && children() == parked;
    }));
    Json far = {{"source", endlessLoop}, {"syntax", "lml"}, {"step", uint64_t(1) << 50}};
    EXPECT_EQ(field(ask(post("step", far.dump())), "error"), "out of time: stopped after 0.5 seconds");
    EXPECT_THAT(children(), testing::IsEmpty());
}

TEST_F(Serve, HalfOfASurrogatePairIsOneUnknownCharacter) {
    start();
    auto printed = [&](const char* escapes) {
        return field(ask(post("run", fmt::format(R"({{"plain": true, "source": "\"{}\""}})", escapes))), "output");
    };
    EXPECT_EQ(printed(R"(\ud800)"), "\uFFFD");
    EXPECT_EQ(printed(R"(\uDC00\ud83d\ud83d\ude00\ud83dx)"), "\uFFFD\uFFFD\U0001F600\uFFFDx");
    EXPECT_EQ(printed(R"(\\\\ud800)"), "\\ud800");
    Json answer = Json::parse(ask(post("check", R"({"source": "\"\ud800\" @ absent"})")).body);
    EXPECT_EQ(answer["diagnostics"][0]["from"], strlen("'?' @ "));
}

TEST_F(Serve, AJobThatDiesIsReported) {
    start();
    HttpConnection client(port);
    kill(startEndlessJob(client), SIGKILL);
    HttpResponse response = client.receive();
    EXPECT_EQ(response.status, 500);
    EXPECT_THAT(field(response, "error"), HasSubstr("ended without an answer"));
    expectStillServing();
}

TEST_F(Serve, JobsEndWithTheServer) {
    for (auto [signal, status] : {std::pair(SIGINT, 130), {SIGTERM, 0}, {SIGKILL, 128 + SIGKILL}}) {
        start();
        HttpConnection client(port);
        std::string job = fmt::format("/proc/{}", startEndlessJob(client));
        kill(id, signal);
        EXPECT_EQ(server->finish(), status);
        EXPECT_TRUE(eventually([&] { return strchr("XZ", ProcessStatus(job).state); }));
    }
}

TEST_F(Serve, APortInUseIsExplained) {
    start();
    Outcome second = run({fmt::format("lazuli serve --port {}", port), folder.path("")});
    EXPECT_EQ(second.status, 2);
    EXPECT_THAT(second.err, HasSubstr(fmt::format("cannot listen on port {}: it is in use", port)));
}

TEST_F(Serve, NothingCanBeIncluded) {
    start();
    os::writeFile(folder.path("text.h"), "\"hidden\"");
    os::writeFile(folder.path("part.m"), "module export x; x = \"hidden\" end");
    for (const std::string& name : {folder.path("text.h"), std::string("text.h"), std::string("part.t")}) {
        HttpResponse response = ask(running(fmt::format("#include \"{}\"\n", name)));
        EXPECT_THAT(response.body, Not(HasSubstr("hidden")));
        Json diagnostic = Json::parse(response.body)["diagnostics"][0];
        EXPECT_EQ(diagnostic["from"], strlen("#include "));
        EXPECT_THAT(diagnostic["message"].dump(), HasSubstr("the playground has no files"));
    }
    EXPECT_EQ(field(ask(running("#include <Option>\n#define ONE 1\nitos ONE")), "output"), "1");
}

TEST_F(Serve, FilesAndTheEnvironmentAreOutOfReach) {
    start();
    std::string file = folder.path("file");
    os::writeFile(file, "hidden");
    std::string looks = fmt::format(R"(let why (No reason) = reason @ ";" || why (Yes _) = "reached;" in
        why (openfile "{}") @ why (statfile "file") @ why (opendir ".") @ why (getenv "TOKEN") @ conc envp @ getwd)",
                                    file);
    for (const char* machine : {"native", "interpreter", "g", "cam", "asm", "fmc"}) {
        SCOPED_TRACE(machine);
        EXPECT_EQ(field(ask(running(looks, machine)), "output"),
                  "the playground has no files;the playground has no files;the playground has no files;;");
        for (const char* source : {R"(read "file")", R"(tofile "file" @ "x")", R"(stofilea "new" @ "x")"})
            EXPECT_THAT(field(ask(running(source, machine)), "message"), HasSubstr("the playground has no files"));
    }
    EXPECT_EQ(os::readFile(file), "hidden");
    EXPECT_FALSE(std::filesystem::exists(folder.path("new")));
}

} // namespace
} // namespace lazuli::test
