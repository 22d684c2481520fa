// The check by which the build keeps a shell to its layers.
#include "harness/files.h"
#include "harness/process.h"

#include <gmock/gmock.h>

namespace lazuli::test {
namespace {

Outcome checkShellThatHas(const std::string& line) {
    os::TemporaryFolder folder;
    for (const char* layer : {"cli", "jobs", "runtime"})
        std::filesystem::create_directory(folder.path(layer));
    os::writeFile(folder.path("cli/shell.cpp"), "#include \"jobs/run.h\"\n#include <fmt/core.h>\n" + line + '\n');
    return run({"cmake -D folder=$PWD/cli -D allowed=cli,jobs -P $ROOT/cmake/CheckIncludes.cmake",
                folder.path(""),
                {{"ROOT", sourceFolder()}}});
}

TEST(Layers, AShellMayNotReachPastTheJobs) {
    EXPECT_EQ(checkShellThatHas("#include \"cli/table.h\"").status, 0);
    for (const char* line : {"#include \"runtime/run.h\"", "#include <runtime/run.h>", "#include \"../runtime/run.h\"",
                             "#include \"jobs/../runtime/run.h\""}) {
        Outcome outcome = checkShellThatHas(line);
        EXPECT_EQ(outcome.status, 1) << line;
        EXPECT_THAT(outcome.err, testing::HasSubstr("shell.cpp"));
    }
}

} // namespace
} // namespace lazuli::test
