#include "compilation.h"
#include "golden/format.h"
#include "harness/files.h"

#include <gtest/gtest.h>

#include <set>

namespace lazuli::test {
namespace {

TEST(DiagnosticKinds, EachHasAGoldenCase) {
    std::set<DiagnosticKind> shown;
    for (const auto& path : filesUnder(sourceFolder() / "tests" / "diagnostics", ".test")) {
        for (const Case& golden : parseTestFile(readFile(path)).cases) {
            for (const Section& section : golden.sections) {
                if (section.kind != SectionKind::File)
                    continue;
                onLargeStack([&] {
                    Compilation checked(section.body);
                    for (const Diagnostic& diagnostic : checked.diagnostics.all())
                        shown.insert(diagnostic.kind);
                });
            }
        }
    }
    for (DiagnosticKind kind : allDiagnosticKinds())
        EXPECT_TRUE(shown.contains(kind)) << "no case in tests/diagnostics shows " << name(kind);
}

} // namespace
} // namespace lazuli::test
