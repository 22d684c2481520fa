// Every name is spelt for make. Ninja undoes only the escapes of a space, `#`, `:` and `$`, and breaks a name at some
// other characters however they are written.
#include "build/depfile.h"

#include "support/failure.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>

namespace lazuli::build {
namespace {

enum class Side : uint8_t { Target, Prerequisite };

bool hasAnyOf(std::string_view path, std::string_view letters) {
    return path.find_first_of(letters) != path.npos;
}

bool hasBackslashBefore(std::string_view path, std::string_view letters) {
    return std::ranges::any_of(letters, [&](char letter) { return path.find(std::string{'\\', letter}) != path.npos; });
}

// `a(b)` is a member of an archive, `~/a` is at home, and a backslash beside a wildcard is an escape.
bool makeCanRead(const std::string& path) {
    std::string normal = std::filesystem::path(path).lexically_normal();
    return !hasAnyOf(path, "\n\r\t\v\f") && !path.ends_with('\\') && !path.ends_with(')') && !path.ends_with(' ') &&
           normal != "~" && !normal.starts_with("~/") && !hasBackslashBefore(path, "=;%|") &&
           !(hasAnyOf(path, "\\") && hasAnyOf(path, "*?["));
}

bool ninjaCanRead(const std::string& path) {
    auto isControl = [](uint8_t letter) { return letter < ' ' || letter == 0x7F; };
    return !hasAnyOf(path, "\"&'*;<>?^`|") && std::ranges::none_of(path, isControl) && !path.ends_with(':') &&
           !hasBackslashBefore(path, "#:$");
}

std::string spell(const std::string& path, Side side) {
    if (!makeCanRead(path))
        throw Failure(fmt::format("a depfile has no way to name '{}'", path));
    std::string text;
    size_t backslashes = 0;
    for (char letter : path) {
        // Backslashes stand for themselves, except for those that lead up to an escaped character.
        if (letter == ' ' || letter == '#' || letter == ':' || letter == (side == Side::Target ? '%' : '|'))
            text.append(backslashes + 1, '\\') += letter;
        else if (letter == ';')
            text += "\\$(strip ;)"; // make looks for a recipe both before and after it expands the line
        else if (letter == '=' && side == Side::Target)
            text += "$(strip =)";
        else
            text.append(letter == '$' ? 2 : 1, letter);
        backslashes = letter == '\\' ? backslashes + 1 : 0;
    }
    return text;
}

std::string headOfRule(const std::string& target) {
    return spell(target, Side::Target) + (target.ends_with('&') ? " :" : ":"); // `&:` groups targets
}

} // namespace

DepfileReader likelyDepfileReader() {
    return getenv("MAKELEVEL") ? DepfileReader::Make : DepfileReader::MakeOrNinja;
}

std::string printDepfile(const std::string& target, const std::vector<std::string>& prerequisites,
                         DepfileReader reader) {
    std::string rule = headOfRule(target);
    // Make takes `=` in or just after the first word for an assignment. These words mean nothing to either reader.
    if (std::ranges::any_of(prerequisites, [](const std::string& path) { return hasAnyOf(path, "="); }))
        rule += " $^ $^";
    std::string emptyRules;
    for (const std::string& path : prerequisites) {
        rule += ' ' + spell(path, Side::Prerequisite);
        if (reader == DepfileReader::MakeOrNinja && !ninjaCanRead(path))
            throw Failure(
                fmt::format("a depfile has no way to name '{}' to ninja; rename it, or build with make", path));
        // Ninja would take another spelling for another output.
        bool isSafe = reader == DepfileReader::Make || spell(path, Side::Target) == spell(path, Side::Prerequisite);
        if (&path != &prerequisites.front() && isSafe)
            emptyRules += headOfRule(path) + '\n';
    }
    return rule + '\n' + emptyRules;
}

} // namespace lazuli::build
