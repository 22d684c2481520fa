#include "repl/commands.h"

#include "repl/terminal/output.h"
#include "repl/words.h"
#include "support/failure.h"

#include <fmt/format.h>

#include <algorithm>

namespace lazuli::repl {
namespace {

using enum Operand;

template <void (Session::*Method)(const Entry&)>
void call(Session& session, const Entry& operand) {
    (session.*Method)(operand);
}

void help(Session&, const Entry& topic);

void quit(Session&, const Entry&) {
    throw Departure();
}

constexpr Command commands[] = {
    {"load", 'l', "FILE...", File, "Bring a file's definitions into scope", call<&Session::load>},
    {"reload", 'r', "", None, "Read the loaded files again", call<&Session::reload>},
    {"definitions", 0, "", None, "List what has been defined and loaded", call<&Session::definitions>},
    {"reset", 0, "", None, "Forget all of that", call<&Session::reset>},
    {"type", 't', "[EXPR]", Term, "Print an expression's type", call<&Session::type>},
    {"run", 0, "[EXPR]", Term, "Run it as a program: text as it is, and whole", call<&Session::run>},
    {"time", 0, "[on|off|EXPR]", Term, "Time every evaluation, or just this one", call<&Session::time>},
    {"show", 0, "[STAGE [EXPR]]", Stage, "Print a stage of compilation, or list them", call<&Session::show>},
    {"step", 's', "[N|EXPR]", Term, "Take one step or N, or start on an expression", call<&Session::step>},
    {"back", 0, "[N]", Other, "Take steps back", call<&Session::back>},
    {"continue", 0, "", None, "Run the stopped program to its end", call<&Session::finish>},
    {"focus", 0, "[PATH]", Other, "Step only in one part, such as 2.1, or in all", call<&Session::focus>},
    {"edit", 0, "[FILE]", File, "Edit the stopped program, or a file to load", call<&Session::edit>},
    {"syntax", 0, "[NOTATION]", Syntax, "Choose lml, lam, red, ait or blc", call<&Session::syntax>},
    {"machine", 0, "[NAME|list]", Machine, "Choose what runs an expression", call<&Session::machine>},
    {"strategy", 0, "[STRATEGY]", Strategy, "Choose need, name, value or default", call<&Session::strategy>},
    {"limit", 0, "[N|off]", Other, "Cut values short after N bytes", call<&Session::limit>},
    {"help", '?', "[COMMAND]", Topic, "Print this", help},
    {"quit", 0, "", None, "Leave, as Ctrl-D does", quit},
};

constexpr std::string_view introduction = "Type an expression to see its value, or `let d` with no `in` to define.\n"
                                          "An unfinished line goes on to the next, and so do all between :{ and :}.\n"
                                          "Without EXPR, a command takes the last expression.\n\n";
constexpr std::string_view conclusion =
    "\nA command may be shortened; :l, :r, :s and :t are :load, :reload, :step and :type.\n"
    "Tab completes, Ctrl-C stops an evaluation, and Enter repeats a step.\n";

std::vector<std::string> namesStartingWith(std::string_view start) {
    std::vector<std::string> names;
    for (const Command& command : commands)
        if (command.name.starts_with(start))
            names.push_back(':' + std::string(command.name));
    return names;
}

const Command& commandNamed(std::string_view name) {
    if (const Command* command = findCommand(name))
        return *command;
    if (std::vector<std::string> names = namesStartingWith(name); !names.empty() && !name.empty())
        throw Failure(fmt::format("':{}' could be {}", name, fmt::join(names, " or ")));
    std::string written = ':' + std::string(name);
    throw Failure(fmt::format("there is no command '{}', and :help lists them{}", written,
                              suggestionFor(written, commandNames())));
}

std::string helpLine(const Command& command) {
    return fmt::format("  {:<22}{}\n", fmt::format(":{} {}", command.name, command.usage), command.summary);
}

void help(Session&, const Entry& topic) {
    if (!topic.text.empty())
        return say(helpLine(commandNamed(std::string_view(topic.text).substr(topic.text.starts_with(':')))));
    std::string text(introduction);
    for (const Command& command : commands)
        text += helpLine(command);
    say(text.append(conclusion));
}

} // namespace

const Command* findCommand(std::string_view name) {
    bool isUnique = namesStartingWith(name).size() == 1;
    auto found = std::ranges::find_if(commands, [&](const Command& command) {
        return isUnique ? command.name.starts_with(name)
                        : name.size() == 1 && command.shortcut != 0 && name[0] == command.shortcut;
    });
    return found == std::end(commands) ? nullptr : found;
}

const Command& perform(Session& session, const Entry& line) {
    auto [name, operand] = splitWord(line.text);
    const Command& command = commandNamed(name);
    if (command.operand == None && !operand.empty())
        throw Failure(fmt::format("nothing may follow :{}", command.name));
    command.perform(session, {std::string(operand), line.line});
    return command;
}

std::vector<std::string> commandNames() {
    return namesStartingWith("");
}

std::vector<std::string> machineNames() {
    std::vector<std::string> names{std::string(byDefault)};
    for (const jobs::Machine& machine : jobs::allMachines())
        names.emplace_back(machine.name);
    return names;
}

} // namespace lazuli::repl
