#include "golden/programs.h"

#include "golden/format.h"
#include "harness/files.h"

namespace lazuli::test {

std::string ConformanceGroup::together() const {
    if (expressions.size() == 1)
        return program(0);
    std::string text;
    for (const std::string& expression : expressions)
        text += (text.empty() ? "(" : ",\n(") + expression + "\n)";
    return given + text + '\n';
}

std::vector<ConformanceGroup> conformanceGroups() {
    std::vector<ConformanceGroup> groups;
    for (const std::filesystem::path& path : filesUnder(sourceFolder() / "tests/conformance", ".test")) {
        for (const Case& each : parseTestFile(os::readFile(path)).cases) {
            std::string given;
            for (const Section& section : each.sections) {
                if (section.kind == SectionKind::Given)
                    given = section.body;
                if (section.kind == SectionKind::Program && section.body.find("#include") == std::string::npos)
                    groups.push_back({given, {section.body}});
                if (section.kind != SectionKind::Values)
                    continue;
                groups.push_back({given});
                for (const Row& row : rowsOf(section))
                    groups.back().expressions.push_back(row.left);
            }
        }
    }
    return groups;
}

} // namespace lazuli::test
