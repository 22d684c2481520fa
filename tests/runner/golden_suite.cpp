#include "runner/golden_suite.h"

#include "harness/files.h"

#include <algorithm>

namespace lazuli::test {
namespace {

bool statesMeaning(const std::string& file) {
    return file.starts_with("conformance/") || file.starts_with("runtime/") || file.starts_with("space/") ||
           file.starts_with("reduction/");
}

std::vector<Configuration> configurationsFor(const std::string& file, const Case& test) {
    if (file.starts_with("reduction/"))
        return reductionConfigurations();
    bool runsProgram = std::ranges::any_of(
        test.sections, [](const Section& s) { return s.startsCommand() || s.kind == SectionKind::Values; });
    std::vector<Configuration> all = runsProgram ? conformanceConfigurations() : std::vector<Configuration>(1);
    if (file.starts_with("space/"))
        std::erase_if(all, [](const Configuration& each) { return each.slow; });
    return all;
}

} // namespace

GoldenSuite::GoldenSuite(const std::filesystem::path& folder) {
    for (const std::filesystem::path& path : filesUnder(folder, ".test")) {
        try {
            TestFile file = parseTestFile(os::readFile(path));
            std::string rendered = renderTestFile(file);
            entries_.push_back({path, path.lexically_relative(folder).replace_extension(), std::move(file), rendered});
        } catch (const FormatError& error) {
            throw std::runtime_error(path.string() + ":" + error.what());
        }
    }
}

std::vector<Job> GoldenSuite::jobs(bool updating) {
    std::vector<Job> jobs;
    for (Entry& entry : entries_) {
        for (Case& test : entry.file.cases) {
            std::string name = entry.name + ": " + test.name;
            std::string location = entry.path.string() + ":" + std::to_string(test.line);
            if (!statesMeaning(entry.name)) {
                jobs.push_back({name, location,
                                [&test, updating] { return updating ? updateCase(test, {}) : checkCase(test, {}); }});
                continue;
            }
            // These state what the language means, so no output of Lazuli's may update them.
            for (const Configuration& configuration : configurationsFor(entry.name, test))
                jobs.push_back({configuration.name.empty() ? name : name + " [" + configuration.name + "]", location,
                                [&test, configuration] { return checkCase(test, configuration); }});
        }
    }
    return jobs;
}

std::vector<std::filesystem::path> GoldenSuite::save() const {
    std::vector<std::filesystem::path> saved;
    for (const Entry& entry : entries_) {
        if (std::string rendered = renderTestFile(entry.file); rendered != entry.renderedAtLoad) {
            os::writeFile(entry.path, rendered);
            saved.push_back(entry.path);
        }
    }
    return saved;
}

} // namespace lazuli::test
