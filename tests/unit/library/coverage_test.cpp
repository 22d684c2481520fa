// Keeps the library, its reference page and its conformance tests in step.
#include "harness/files.h"
#include "harness/process.h"
#include "harness/text.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <ranges>
#include <set>

namespace lazuli::test {
namespace {

using Names = std::set<std::string>;

std::vector<std::string_view> splitAt(std::string_view text, std::string_view separator) {
    std::vector<std::string_view> parts;
    for (auto part : std::views::split(text, separator))
        parts.emplace_back(part.begin(), part.end());
    return parts;
}

std::string_view between(std::string_view text, std::string_view open, std::string_view close) {
    size_t start = text.find(open) + open.size();
    return text.substr(start, text.find(close, start) - start);
}

std::string withoutBrackets(std::string_view name) {
    name = trim(name);
    return std::string(name.starts_with('(') ? between(name, "(", ")") : name);
}

Names publicNames() {
    Names names;
    for (const auto& path : filesUnder(sourceFolder() / "stdlib", ".m")) {
        std::string module = os::readFile(path);
        for (std::string_view name : splitAt(between(module, "\nexport ", ";"), ","))
            names.insert(withoutBrackets(name));
    }
    std::string primitives = os::readFile(sourceFolder() / "stdlib/primitives.t");
    for (std::string_view line : splitLines(primitives))
        if (line.starts_with("import ") && !line.starts_with("import type ") && !line.starts_with("import $"))
            names.insert(withoutBrackets(between(line, "import ", ":")));
    return names;
}

// The tables' rows start "| `name`, `name` | `type` |".
std::map<std::string, std::string> documentedTypes() {
    std::map<std::string, std::string> types;
    std::string page = os::readFile(sourceFolder() / "docs/library.md");
    for (std::string_view line : splitLines(page)) {
        if (!line.starts_with("| `"))
            continue;
        for (std::string_view name : splitAt(between(line, "| `", "` | "), "`, `"))
            types.emplace(name.substr(name.starts_with('\\')), between(line, "` | `", "`"));
    }
    return types;
}

bool isNameCharacter(unsigned char c) {
    return std::isalnum(c) || c == '_';
}

bool mentions(std::string_view code, std::string_view name) {
    if (!isNameCharacter(name.front()))
        return contains(code, name);
    for (size_t at = code.find(name); at != code.npos; at = code.find(name, at + 1))
        if (!isNameCharacter(code[at - 1]) && !isNameCharacter(code[at + name.size()]))
            return true;
    return false;
}

// The conformance tests without their headings and remarks, between newlines.
std::string conformanceCode() {
    std::string code = "\n";
    for (const auto& path : filesUnder(sourceFolder() / "tests/conformance", ".test")) {
        std::string text = os::readFile(path);
        for (std::string_view line : splitLines(text))
            if (!line.starts_with("=== ") && !line.starts_with("--- ") && !line.starts_with("# "))
                code.append(line.substr(0, line.find(" ==> "))).push_back('\n');
    }
    return code;
}

TEST(Library, EveryNameIsTested) {
    std::string code = conformanceCode();
    for (const std::string& name : publicNames())
        EXPECT_TRUE(mentions(code, name)) << name << " is used nowhere in tests/conformance";
}

TEST(Library, TheReferenceListsExactlyThePublicNames) {
    Names undocumented = publicNames();
    for (const auto& [name, type] : documentedTypes())
        EXPECT_EQ(undocumented.erase(name), 1) << name << " is not in the library";
    EXPECT_EQ(undocumented, Names{});
}

TEST(Library, TheReferenceGivesTrueTypes) {
    std::string program = "0";
    for (const auto& [name, type] : documentedTypes())
        program += ",\n((" + name + ") : " + type + ")";
    os::TemporaryFolder folder;
    Outcome outcome = run({"lazuli check -", folder.path("")}, program);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
}

} // namespace
} // namespace lazuli::test
