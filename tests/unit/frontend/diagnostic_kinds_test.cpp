#include "compilation.h"
#include "golden/format.h"
#include "harness/files.h"
#include "os/disk.h"

#include <gtest/gtest.h>

#include <set>

namespace lazuli::test {
namespace {

// Takes each of the case's files through the front end, with the others beside it.
void collectKinds(const Case& golden, std::set<DiagnosticKind>& kinds) {
    os::TemporaryFolder folder;
    std::vector<std::string> paths;
    for (const Section& section : golden.sections)
        if (section.kind == SectionKind::File)
            os::writeFile(paths.emplace_back(folder.path(section.argument)), section.body);
    for (const std::string& path : paths) {
        frontend::Document document(path, os::readFile(path), {.files = &os::disk(), .notation = notationOfFile(path)});
        document.lower();
        for (const Diagnostic& diagnostic : document.diagnostics().all())
            kinds.insert(diagnostic.kind);
    }
}

TEST(DiagnosticKinds, EachHasAGoldenCase) {
    std::set<DiagnosticKind> shown;
    for (const auto& path : filesUnder(sourceFolder() / "tests" / "diagnostics", ".test"))
        for (const Case& golden : parseTestFile(os::readFile(path)).cases)
            os::onDeepStack([&] { collectKinds(golden, shown); });
    for (DiagnosticKind kind : allDiagnosticKinds())
        EXPECT_TRUE(shown.contains(kind)) << "no case in tests/diagnostics shows " << name(kind);
}

} // namespace
} // namespace lazuli::test
