#include "harness/dialogue.h"
#include "harness/files.h"

#include <gmock/gmock.h>

#include <thread>

namespace lazuli::test {
namespace {

using testing::EndsWith;

constexpr const char* eraseLine = "\r\033[K";

// A build that lasts as long as the test likes: its linker waits for a line of input.
class SlowBuild : public testing::Test {
protected:
    Dialogue start(Channel channel) {
        os::writeFile(folder.path("cc"), "#!/bin/sh\nread line\nPATH=${PATH#*:} exec cc \"$@\"\n", true);
        std::filesystem::create_directory(folder.path("scratch"));
        return {{"TERM=xterm TMPDIR=scratch PATH=$PWD:$PATH exec lazuli build -e 1 -o main", folder.path("")}, channel};
    }

    os::TemporaryFolder folder;
};

TEST_F(SlowBuild, ShowsProgressOnATerminalAndErasesIt) {
    Dialogue user = start(Channel::Terminal);
    ASSERT_TRUE(user.hears("linking")) << user.transcript();
    user.say("\n");
    EXPECT_EQ(user.finish(), 0);
    EXPECT_THAT(user.transcript(), EndsWith(eraseLine));
}

TEST_F(SlowBuild, IsSilentOnAPipe) {
    Dialogue user = start(Channel::Pipe);
    std::this_thread::sleep_for(std::chrono::seconds(1)); // room for progress that must not come
    user.say("\n");
    EXPECT_EQ(user.finish(), 0);
    EXPECT_EQ(user.transcript(), "");
}

TEST_F(SlowBuild, LeavesNothingAfterControlC) {
    Dialogue user = start(Channel::Terminal);
    ASSERT_TRUE(user.hears("linking")) << user.transcript();
    user.say("\x03");
    EXPECT_EQ(user.finish(), 130);
    EXPECT_THAT(user.transcript(), EndsWith(eraseLine));
    EXPECT_TRUE(std::filesystem::is_empty(folder.path("scratch")));
    EXPECT_FALSE(std::filesystem::exists(folder.path("main")));
}

} // namespace
} // namespace lazuli::test
