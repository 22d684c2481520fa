#include "runner/browser_jobs.h"

#include "harness/files.h"
#include "harness/process.h"

namespace lazuli::test {
namespace {

constexpr int skipStatus = 77;

Verdict runInBrowser(const std::filesystem::path& web, const std::filesystem::path& file) {
    if (std::filesystem::is_empty(buildFolder() / "web/app.js"))
        return {Verdict::Skipped, "  Lazuli was built without its playground, since `npm ci` failed in web/\n"};
    os::TemporaryFolder folder;
    Outcome outcome = run({R"(cd "$WEB" && exec node --import tsx "$FILE")",
                           folder.path(""),
                           {{"WEB", web}, {"FILE", file}},
                           std::chrono::minutes(5)});
    if (outcome.status == 0)
        return {};
    return {outcome.status == skipStatus ? Verdict::Skipped : Verdict::Failed, outcome.out + outcome.err};
}

} // namespace

std::vector<Job> browserJobs(const std::filesystem::path& web) {
    std::vector<Job> jobs;
    for (const std::filesystem::path& file : filesUnder(web / "tests", ".ts")) {
        if (file.stem().extension() == ".test")
            jobs.push_back({"playground" / file.stem().stem(), file, [=] { return runInBrowser(web, file); }});
    }
    return jobs;
}

} // namespace lazuli::test
