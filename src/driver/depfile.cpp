#include "driver/depfile.h"

#include "support/failure.h"

namespace lazuli::driver {
namespace {

std::string escapePath(const std::string& path) {
    if (path.find_first_of("\n\r\t") != path.npos || path.ends_with('\\'))
        throw Failure("a depfile has no way to name '" + path + "'");
    std::string text;
    size_t backslashes = 0;
    for (char letter : path) {
        // Backslashes stand for themselves, except for those that lead up to an escaped character.
        if (letter == ' ' || letter == '#' || letter == ':')
            text.append(backslashes + 1, '\\');
        else if (letter == '$')
            text += '$';
        text += letter;
        backslashes = letter == '\\' ? backslashes + 1 : 0;
    }
    return text;
}

} // namespace

std::string printDepfile(const std::string& target, const std::vector<std::string>& prerequisites) {
    std::string rule = escapePath(target) + ':';
    std::string emptyRules;
    for (const std::string& path : prerequisites) {
        rule += ' ' + escapePath(path);
        if (&path != &prerequisites.front())
            emptyRules += escapePath(path) + ":\n";
    }
    return rule + '\n' + emptyRules;
}

} // namespace lazuli::driver
