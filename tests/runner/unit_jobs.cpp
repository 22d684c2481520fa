#include "runner/unit_jobs.h"

#include "harness/files.h"
#include "harness/text.h"

namespace lazuli::test {
namespace {

Outcome runUnitTests(const std::string& arguments, const std::string& filter) {
    os::TemporaryFolder folder;
    return run({"\"$UNIT_TESTS\" " + arguments,
                folder.path(""),
                {{"UNIT_TESTS", buildFolder() / "tests/unit_tests"}, {"GTEST_FILTER", filter}}});
}

Verdict runUnitTest(const std::string& name) {
    Outcome outcome = runUnitTests("", name);
    if (outcome.status != 0)
        return {Verdict::Failed, outcome.out + outcome.err};
    if (contains(outcome.out, "[  PASSED  ] 1 test."))
        return {};
    // It may also have left the process half way, or not have run at all.
    return {contains(outcome.out, "[  SKIPPED ] 1 test") ? Verdict::Skipped : Verdict::Failed, outcome.out};
}

} // namespace

std::vector<Job> unitJobs() {
    Outcome listing = runUnitTests("--gtest_list_tests", "*");
    if (listing.status != 0)
        throw std::runtime_error("cannot list the unit tests: " + listing.err);

    // The listing has a line `Suite.` followed by its tests, indented. Either may end with a comment.
    std::vector<Job> jobs;
    std::string suite;
    for (std::string_view line : splitLines(listing.out)) {
        std::string word(trim(line.substr(0, line.find('#'))));
        if (line.starts_with(' '))
            jobs.push_back({"unit/" + suite + word, "", [name = suite + word] { return runUnitTest(name); }});
        else
            suite = word;
    }
    return jobs;
}

} // namespace lazuli::test
