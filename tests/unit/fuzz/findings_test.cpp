// Each input on which a fuzzer has failed is kept in fuzz/findings/, as NAME.FUZZER.
#include "fuzz/targets.h"
#include "harness/files.h"
#include "os/threads.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

TEST(Fuzzers, PassWhatTheyOnceFailed) {
    size_t replayed = 0;
    for (const auto& entry : std::filesystem::directory_iterator(sourceFolder() / "tests/fuzz/findings")) {
        const std::filesystem::path& path = entry.path();
        const auto& targets = fuzzTargets();
        auto target = std::ranges::find(targets, path.extension().string().erase(0, 1), &FuzzTarget::name);
        ASSERT_NE(target, targets.end()) << path << " is named after no fuzzer";
        EXPECT_NO_THROW(os::onDeepStack([&] { target->run(os::readFile(path)); })) << path;
        ++replayed;
    }
    EXPECT_GT(replayed, 0);
}

} // namespace
} // namespace lazuli::test
