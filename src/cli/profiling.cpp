#include "cli/profiling.h"

#include "cli/building.h"
#include "cli/json.h"
#include "cli/profile_text.h"
#include "cli/progress_line.h"
#include "cli/run_options.h"
#include "driver/profiling.h"
#include "os/console.h"
#include "os/files.h"
#include "os/threads.h"
#include "profile/page.h"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>

namespace lazuli::cli {
namespace {

constexpr size_t rowsInText = 15;
constexpr size_t rowsInPage = 100;

// While it lives, what is written to standard output goes to standard error.
class DivertedOutput {
public:
    DivertedOutput() { dup2(STDERR_FILENO, STDOUT_FILENO); }
    ~DivertedOutput() {
        dup2(saved_, STDOUT_FILENO);
        close(saved_);
    }

private:
    int saved_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
};

// Better now than after a long run.
void checkWritable(const std::string& path, const Sources& sources) {
    protectSources(sources, path);
    if (std::error_code absent; !std::filesystem::is_other(path, absent))
        os::Draft trial(path, "");
}

std::optional<driver::ProfiledProgram> compileForProfile(const Request& request) {
    Input input(request);
    std::optional<core::Program> program = input.lowerProgramAndReport();
    if (!program)
        return std::nullopt;
    if (!request.html.empty())
        checkWritable(request.html, input.sources());
    ProgressLine progress("compiling");
    return driver::compileForProfile(std::move(*program), input.sources(), request.backend, [](size_t, size_t) {});
}

// The result of this command is the profile.
profile::Report runProgram(const driver::ProfiledProgram& program, const Request& request) {
    DivertedOutput diverted;
    return driver::runProfiled(program, RunOptions(request));
}

} // namespace

int runProfiler(const Request& request) {
    std::optional<driver::ProfiledProgram> program;
    os::onDeepStack([&] { program = compileForProfile(request); });
    if (!program)
        return runtime::Rejected;
    profile::Report report = runProgram(*program, request);
    if (os::errorsGoToScreen())
        fputc('\n', stderr); // the program may have left a line unfinished
    os::printResult(request.json ? profileAsJson(report, request.top.value_or(SIZE_MAX))
                                 : profileAsText(report, request.top.value_or(rowsInText)));
    if (!request.html.empty())
        os::writeFile(request.html, profile::printPage(report, request.top.value_or(rowsInPage)));
    return report.status;
}

} // namespace lazuli::cli
