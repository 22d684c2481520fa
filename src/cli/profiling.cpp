#include "cli/profiling.h"

#include "cli/building.h"
#include "cli/profile_text.h"
#include "cli/progress_line.h"
#include "cli/running.h"
#include "jobs/json.h"
#include "jobs/profile.h"
#include "os/console.h"
#include "os/files.h"
#include "os/host.h"
#include "os/interrupts.h"

namespace lazuli::cli {
namespace {

constexpr size_t rowsInText = 15;
constexpr size_t rowsInPage = 100;

// The result of this command is the profile, so what the program prints goes to standard error. A first Ctrl-C ends
// only the program.
class ProfiledHost final : public jobs::RelayHost {
public:
    using RelayHost::RelayHost;

    ptrdiff_t write(jobs::File file, std::string_view bytes) override {
        return RelayHost::write(file == jobs::StandardOutput ? jobs::StandardError : file, bytes);
    }
    std::optional<int> endRequested() override {
        return interrupt_.made() ? jobs::Interrupted : RelayHost::endRequested();
    }

private:
    os::StopRequest interrupt_;
};

// Better now than after a long run.
void checkWritable(const std::string& path, const Sources& sources) {
    protectSources(sources, path);
    if (!os::isStream(path))
        os::Draft trial(path, "");
}

profile::Report runProgram(jobs::Profiler& profiler, const Request& request) {
    os::ProcessHost process(os::ProcessHost::Ends::Run);
    ProfiledHost host(process);
    auto [report, run] = profiler.run(request.running, host);
    reportRun(run, request);
    return report;
}

} // namespace

int runProfiler(const Request& request) {
    Input input(request);
    std::optional<jobs::Program> program = input.lowerProgramAndReport();
    if (!program)
        return jobs::Rejected;
    if (!request.html.empty())
        checkWritable(request.html, input.sources());
    std::optional<jobs::Profiler> profiler;
    {
        ProgressLine progress("compiling");
        profiler.emplace(std::move(*program), input.sources(), request.settings);
    }
    profile::Report report = runProgram(*profiler, request);
    if (os::errorsGoToScreen())
        os::printRemark("\n"); // the program may have left a line unfinished
    os::printResult(request.json ? jobs::profileAsJson(report, request.top.value_or(SIZE_MAX))
                                 : profileAsText(report, request.top.value_or(rowsInText)));
    if (!request.html.empty())
        os::writeFile(request.html, profile::printPage(report, request.top.value_or(rowsInPage)));
    return report.status;
}

} // namespace lazuli::cli
