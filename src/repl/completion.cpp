// What Tab offers.
#include "jobs/stages.h"
#include "repl/commands.h"
#include "repl/words.h"

#include <algorithm>
#include <filesystem>

namespace lazuli::repl {
namespace {

namespace fs = std::filesystem;

Completions among(std::vector<std::string> candidates, std::string_view word, bool endsWithSpace = false) {
    std::erase_if(candidates, [&](const std::string& candidate) { return !candidate.starts_with(word); });
    std::ranges::sort(candidates);
    candidates.erase(std::ranges::unique(candidates).begin(), candidates.end());
    return {word, std::move(candidates), endsWithSpace};
}

Completions completeName(Session& session, std::string_view text) {
    auto inName = [](unsigned char byte) { return isalnum(byte) || byte == '_' || byte == '\'' || byte >= 0x80; };
    std::string_view word(std::find_if_not(text.rbegin(), text.rend(), inName).base(), text.end());
    return word.empty() ? Completions() : among(session.workspace().names(), word);
}

Completions completePath(std::string_view word) {
    std::string folder(word.substr(0, word.rfind('/') + 1));
    bool wantsHidden = word.substr(folder.size()).starts_with('.');
    std::vector<std::string> paths;
    std::error_code problem, unknown;
    for (fs::directory_iterator entry(folder.empty() ? "." : withHomeExpanded(folder), problem);
         !problem && entry != fs::directory_iterator(); entry.increment(problem))
        if (std::string name = entry->path().filename(); wantsHidden || !name.starts_with('.'))
            paths.push_back(folder + name + (entry->is_directory(unknown) ? "/" : ""));
    return among(std::move(paths), word);
}

std::vector<std::string> namesOf(const auto& choices) {
    std::vector<std::string> names;
    for (auto choice : choices)
        names.emplace_back(name(choice));
    return names;
}

} // namespace

Completions complete(Session& session, std::string_view beforeCursor) {
    auto [first, operand] = splitWord(beforeCursor);
    std::string_view word = beforeCursor.substr(beforeCursor.rfind(' ') + 1);
    if (!first.starts_with(':'))
        return completeName(session, beforeCursor);
    if (operand.empty() && !word.empty())
        return among(commandNames(), word, true);
    const Command* command = findCommand(first.substr(1));
    switch (command ? command->operand : Operand::None) {
    case Operand::Stage:
        if (operand == word)
            return among(stagesOf(session.settings()), word, true);
        [[fallthrough]];
    case Operand::Term: return completeName(session, beforeCursor);
    case Operand::File: return completePath(word);
    case Operand::Syntax: return among(namesOf(allNotations()), word);
    case Operand::Machine: return among(machineNames(), word);
    case Operand::Strategy: return among(namesOf(jobs::allStrategies), word);
    case Operand::Topic: {
        std::vector<std::string> names = commandNames();
        for (std::string& name : names)
            name.erase(0, !word.starts_with(':'));
        return among(std::move(names), word);
    }
    case Operand::None:
    case Operand::Other: break;
    }
    return {word};
}

} // namespace lazuli::repl
