#include "harness/files.h"
#include "harness/process.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

TEST(Process, PassesMoreThanAPipeHoldsInBothDirections) {
    os::TemporaryFolder folder;
    std::string text(1 << 20, 'x');
    EXPECT_TRUE(run({"cat", folder.path("")}, text).out == text);
    EXPECT_EQ(run({"true", folder.path("")}, text).status, 0);
}

TEST(Process, ReportsASignalAsAShellDoes) {
    os::TemporaryFolder folder;
    EXPECT_EQ(run({"kill -TERM $$", folder.path("")}).status, 128 + 15);
}

TEST(Process, StopsACommandThatDoesNotEnd) {
    os::TemporaryFolder folder;
    EXPECT_EQ(run({"sleep 1000", folder.path(""), {}, std::chrono::milliseconds(20)}).status, std::nullopt);
    EXPECT_EQ(run({"yes", folder.path("")}).status, std::nullopt);
}

} // namespace
} // namespace lazuli::test
