#include "runner/page_jobs.h"

#include "golden/transcript.h"
#include "harness/files.h"

namespace lazuli::test {

std::vector<Job> pageJobs(const std::filesystem::path& checkout) {
    std::vector<std::filesystem::path> pages = filesUnder(checkout / "docs", ".md");
    pages.push_back(checkout / "README.md");
    std::vector<Job> jobs;
    for (const std::filesystem::path& path : pages) {
        if (Case test = caseOfPage(os::readFile(path)); !test.sections.empty())
            jobs.push_back(
                {path.lexically_relative(checkout).replace_extension(), path, [test] { return checkCase(test, {}); }});
    }
    return jobs;
}

} // namespace lazuli::test
