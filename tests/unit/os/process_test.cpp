#include "os/files.h"
#include "os/process.h"
#include "support/failure.h"

#include <gmock/gmock.h>
#include <poll.h>
#include <unistd.h>

#include <csignal>

namespace lazuli::os {
namespace {

using State = Worker::Receipt::State;

bool isReadable(int descriptor, int milliseconds) {
    pollfd wanted = {descriptor, POLLIN, 0};
    return poll(&wanted, 1, milliseconds) == 1;
}

int waitForEver() {
    for (;;)
        pause();
}

Worker::Receipt awaitAnswer(Worker& worker) {
    Worker::Receipt receipt{State::NotYet};
    while (receipt.state == State::NotYet && isReadable(worker.descriptor(), 60'000))
        receipt = worker.receive();
    return receipt;
}

TEST(Child, ItsEndingIsData) {
    EXPECT_EQ(Child([] { return 3; }).wait(), Ending{.status = 3});
    EXPECT_EQ(Child([]() -> int { throw Failure(""); }).wait(), Ending{.status = 1});

    Child endless(waitForEver);
    EXPECT_FALSE(isReadable(endless.descriptor(), 0));
    endless.signal(SIGTERM);
    EXPECT_TRUE(isReadable(endless.descriptor(), 60'000));
    EXPECT_EQ(endless.wait(), Ending{.signal = SIGTERM});
    EXPECT_EQ(endless.wait().describe(), "Terminated");
}

TEST(Child, ItsEndingIsKnownThoughSigchldIsIgnored) {
    auto* before = signal(SIGCHLD, SIG_IGN);
    {
        Child first([] { return 1; }), second([] { return 2; });
        EXPECT_EQ(first.wait().status, 1);
        EXPECT_EQ(second.wait().status, 2);
    }
    EXPECT_EQ(signal(SIGCHLD, before), SIG_IGN);
}

// The pipe ends when the last process that holds it does.
TEST(Child, GoesWithItsOwnerAndWithItsParent) {
    int ends[2];
    ASSERT_EQ(pipe(ends), 0);
    Descriptor reading(ends[0]);
    char byte = 0;
    {
        Child parent([writing = ends[1]] {
            Child grandchild([=] { return writeAll(writing, "!"), waitForEver(); });
            return waitForEver();
        });
        close(ends[1]);
        ASSERT_EQ(read(reading.number(), &byte, 1), 1);
    }
    ASSERT_TRUE(isReadable(reading.number(), 60'000));
    EXPECT_EQ(read(reading.number(), &byte, 1), 0);
}

TEST(Command, PrintsToItsLogOrCannotBeRun) {
    TemporaryFolder folder;
    EXPECT_EQ(runCommand({"sh", "-c", "echo out; echo error >&2; exit 127"}, folder.path("log")).status, 127);
    EXPECT_EQ(readFile(folder.path("log")), "out\nerror\n");
    EXPECT_TRUE(runOnTerminal({"true"}).succeeded());
    EXPECT_THAT([&] { runOnTerminal({folder.path("absent")}); },
                testing::ThrowsMessage<Failure>(testing::StrEq("No such file or directory")));
}

TEST(Worker, KeepsItsStateBetweenRequestsOfAnySize) {
    int count = 0;
    Worker worker([&](std::string_view request) { return std::string(request) + std::to_string(++count); });
    EXPECT_EQ(worker.receive().state, State::NotYet);
    for (int turn = 0; size_t size : {0, 1, 3 << 20, 0}) {
        worker.send(std::string(size, 'x'));
        EXPECT_TRUE(awaitAnswer(worker).answer == std::string(size, 'x') + std::to_string(++turn)) << size;
    }
}

TEST(Worker, AnEmptyAnswerIsNotADeath) {
    Worker worker([](std::string_view request) { return request == "leave" ? (_exit(7), "") : ""; });
    worker.send("stay");
    EXPECT_EQ(awaitAnswer(worker).state, State::Answered);
    worker.send("leave");
    EXPECT_EQ(awaitAnswer(worker).state, State::Died);
    EXPECT_EQ(worker.child().wait().status, 7);
    worker.send("too late");
    EXPECT_EQ(worker.receive().state, State::Died);
}

} // namespace
} // namespace lazuli::os
