#include "build/compiler.h"
#include "cli/help.h"
#include "jobs/stages.h"

#include <algorithm>

namespace lazuli::cli {
namespace {

using Words = std::vector<std::string>;

Words machineNames() {
    Words names;
    for (const jobs::Machine& machine : jobs::allMachines())
        names.emplace_back(machine.name);
    return names;
}

Words valuesOf(const FlagHelp& flag) {
    const std::string& name = flag.names.back();
    if (name == "--machine" || name == "--machines")
        return machineNames();
    if (name == "--stage")
        return jobs::stagesOf({.generator = &build::llvm()});
    Words values = flag.choices;
    if (name == "--vary")
        for (const jobs::Axis& axis : jobs::axes())
            values.emplace_back(axis.name);
    return values;
}

Words candidates(std::span<const std::string> before, std::string_view word) {
    const std::vector<CommandHelp> commands = describeCommands();
    Words found{"--help"};
    if (before.empty()) {
        found.emplace_back("--version");
        if (!word.starts_with('-'))
            found.clear();
        for (const CommandHelp& command : commands)
            found.push_back(command.name);
        return found;
    }
    auto command = std::ranges::find(commands, before.front(), &CommandHelp::name);
    if (command == commands.end() || std::ranges::count(before, "--") > 0)
        return {};
    // Bash makes three words of `--flag=value`.
    const std::string& previous = before[before.size() - 1 - (before.back() == "=")];
    for (const FlagHelp& flag : command->flags) {
        if (!flag.value.empty() && std::ranges::count(flag.names, previous) > 0)
            return valuesOf(flag);
        found.insert(found.end(), flag.names.begin(), flag.names.end());
    }
    return word.starts_with('-') ? found : command->name == "machines" ? machineNames() : Words();
}

} // namespace

std::string completions(std::span<const std::string> words) {
    std::string word = words.empty() ? "" : words.back();
    std::string lines;
    for (const std::string& candidate : candidates(words.first(words.size() - !words.empty()), word))
        if (candidate.starts_with(word))
            lines += candidate + '\n';
    return lines;
}

} // namespace lazuli::cli
