// Each input on which a fuzzer has failed is kept in fuzz/findings/, as NAME.FUZZER.
#include "fuzz/targets.h"
#include "harness/files.h"
#include "os/threads.h"

#include <gtest/gtest.h>

namespace lazuli::test {
namespace {

TEST(Fuzzers, PassWhatTheyOnceFailed) {
    size_t replayed = 0;
    for (const FuzzTarget& target : fuzzTargets()) {
        for (const auto& path : filesUnder(sourceFolder() / "tests/fuzz/findings", "." + std::string(target.name))) {
            EXPECT_NO_THROW(os::onDeepStack([&] { target.run(os::readFile(path)); })) << path;
            ++replayed;
        }
    }
    EXPECT_GT(replayed, 0);
}

} // namespace
} // namespace lazuli::test
