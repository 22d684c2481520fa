#include "cli/request.h"

#include "cli/defaults.h"
#include "cli/help.h"
#include "os/console.h"
#include "os/host.h"
#include "support/size.h"
#include "support/text.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <algorithm>

namespace lazuli::cli {
namespace {

std::optional<uint64_t> parseNumber(std::string_view text) {
    return parseCount(text, jobs::unlimited);
}

// An operator's name may itself hold colons.
bool takeWatched(std::string_view text, Request& request) {
    size_t colon = text.rfind(':');
    std::optional<uint64_t> call = colon == std::string_view::npos ? std::nullopt : parseNumber(text.substr(colon + 1));
    request.reduction.watched = Symbol(call ? text.substr(0, colon) : text);
    request.goal.watchedCall = call.value_or(1);
    return !request.reduction.watched.empty() && call != 0;
}

bool takeFocus(std::string_view text, Request& request) {
    request.reduction.focus = jobs::parsePath(text).value_or(std::vector<uint32_t>());
    return !request.reduction.focus.empty();
}

template <typename T>
using Choices = std::vector<std::pair<std::string, T>>;

// CLI11 writes a flag's type as `TEXT:{a,b}` if it checks the choices. Where we check them, they are `a|b`.
FlagHelp helpOf(const CLI::Option& option) {
    FlagHelp help{.summary = option.get_description()};
    for (const std::string& name : option.get_snames())
        help.names.push_back("-" + name);
    for (const std::string& name : option.get_lnames())
        help.names.push_back("--" + name);
    std::string type = option.get_expected_min() == 0 && option.nonpositional() ? "" : option.get_type_name();
    help.value = option.get_option_text().empty() ? type : option.get_option_text();
    if (size_t open = type.find('{'); open != type.npos)
        help.choices = CLI::detail::split(type.substr(open + 1, type.find('}') - open - 1), ',');
    else if (!type.empty() && !std::isupper(help.value.front()))
        help.choices = CLI::detail::split(help.value, '|');
    return help;
}

class Parser {
public:
    explicit Parser(Request& request) : request_(request) {
        app.set_version_flag("--version", "lazuli " LAZULI_VERSION);
        app.require_subcommand(0, 1);
        app.footer("Exit status: 0 done, 1 the program failed, 2 the input was rejected, 130 interrupted.");

        command(Command::Repl, "repl", "Start the interactive loop, as no command does too", &Parser::repl);
        command(Command::Run, "run", "Run a program", &Parser::run);
        command(Command::Build, "build", "Make a stand-alone executable", &Parser::build);
        command(Command::Compile, "compile", "Compile one module, X.m, to X.o and X.t", &Parser::compile);
        command(Command::Link, "link", "Link compiled modules into an executable", &Parser::link);
        command(Command::Check, "check", "Parse and type-check, and write nothing", &Parser::check);
        command(Command::Reduce, "reduce", "Print the normal form, or the program after N steps", &Parser::reduce);
        command(Command::Step, "step", "Print each successive program, and the rule that led to it", &Parser::step);
        command(Command::Show, "show", "Print a stage of compilation", &Parser::show);
        command(Command::Trace, "trace", "Follow an abstract machine, instruction by instruction", &Parser::trace);
        command(Command::Compare, "compare", "Run a program on several machines, and tabulate the costs",
                &Parser::compare);
        command(Command::Machines, "machines", "List the machines", &Parser::machines);
        command(Command::Profile, "profile", "Run a program, and report its time and memory by function",
                &Parser::profile);
        command(Command::Serve, "serve", "Serve the playground to a browser on this computer", &Parser::serve);
    }

    std::vector<CommandHelp> describe() {
        std::vector<CommandHelp> commands;
        for (auto [command, addFlags] : commands_) {
            (this->*addFlags)(*command);
            CommandHelp& help = commands.emplace_back(CommandHelp{command->get_name(), command->get_description()});
            for (const CLI::Option* option : command->get_options())
                if (option != command->get_help_ptr())
                    help.flags.push_back(helpOf(*option));
        }
        return commands;
    }

    CLI::App app{"Lazuli compiles and reduces Lazy ML and the λ-calculus.", "lazuli"};
    Chosen chosen;

private:
    // Only the command that is named gets its flags, to save time at the start.
    void command(Command which, const std::string& name, const std::string& summary,
                 void (Parser::*addFlags)(CLI::App&)) {
        CLI::App* added = app.add_subcommand(name, summary);
        commands_.emplace_back(added, addFlags);
        added->preparse_callback([=, this](size_t) {
            request_.command = which;
            (this->*addFlags)(*added);
        });
    }

    void run(CLI::App& to) {
        to.footer("Whatever follows -- is the program's argv.");
        source(to);
        optimisation(to);
        caching(to);
        execution(to);
        stageToRun(to);
        to.add_flag("--show", request_.running.show,
                    "Print the value in source notation (the default for -e, lam, red and ait)");
        choice(to, "--io", request_.running.io, Choices<jobs::Io>{{"bits", jobs::Io::Bits}, {"bytes", jobs::Io::Bytes}},
               "Apply an untyped program to its input, as blc and blc8 are");
    }

    void build(CLI::App& to) {
        source(to);
        optimisation(to);
        caching(to);
        to.add_flag("--stats", request_.stats, "Report how many modules were compiled");
        to.add_option("-o,--output", request_.output, "The executable")->type_name("EXE")->required();
    }

    void compile(CLI::App& to) {
        source(to);
        optimisation(to);
        to.add_option("-o,--output", request_.output, "The object; the interface goes beside it")->type_name("X.o");
        to.add_option("--depfile", request_.depfile, "List the files that were read, for make or ninja")
            ->type_name("FILE");
    }

    void link(CLI::App& to) {
        to.add_option("objects", request_.objects, "A program and its modules")
            ->type_name("X.o")
            ->required(request_.running.arguments.empty());
        to.add_option("-o,--output", request_.output, "The executable")->type_name("EXE")->required();
    }

    void check(CLI::App& to) {
        source(to);
        to.add_flag("--interface", request_.interface, "Print a module's interface, or a program's type");
        to.add_flag("--json", request_.json, "Print the result and the diagnostics as JSON");
    }

    void reduce(CLI::App& to) {
        source(to);
        reduction(to, "Stop after this many steps");
        to.add_flag("--each-line", request_.eachLine, "Take one term a line, and print one result a line");
    }

    void step(CLI::App& to) {
        source(to);
        reduction(to, "Stop after this many steps (default: 100)");
        auto take = [this](const std::string& name) { return !(request_.reduction.skipped = Symbol(name)).empty(); };
        option(to, "--skip", "NAME", "Take each call of this function in one stride", take, "a function's name");
    }

    void show(CLI::App& to) {
        source(to);
        optimisation(to);
        counting(to);
        machine(to, "Show the stages of this abstract machine");
        to.add_option("--stage", request_.stage, "Which one; 'list' names them")->type_name("STAGE")->required();
    }

    void trace(CLI::App& to) {
        source(to);
        compilation(to);
        execution(to);
        stageToRun(to);
        jobs::TraceOptions& options = request_.tracing;
        number(to, "--steps", chosen.steps, "Show this many instructions (default: 1000)");
        auto takeStart = [&options](const std::string& text) {
            options.from = parseNumber(text).value_or(1);
            options.fromFunction = parseNumber(text) ? "" : text;
            return options.from > 0 && !text.empty();
        };
        option(to, "--from", "N|NAME", "Start at this instruction, or at the first of this function", takeStart,
               "a number from 1 or a function's name");
        number(to, "--reductions", options.reductions, "Set the reduction counter of asm");
        number(to, "--graph", options.graphAt,
               "Print the heap at this instruction, for Graphviz, in place of the rows");
        to.add_flag("--json", request_.json, "Print each row as a line of JSON");
    }

    void compare(CLI::App& to) {
        source(to);
        compilation(to);
        text(to, "--machines", "\"A B ...\"", chosen.machines, "Which ones (default: all that have names)");
        machine(to, "One of them");
        text(to, "--vary", "STAGE", chosen.vary,
             "Try each choice of control, environment, update, nodes or merge in that one");
        number(to, "--steps", chosen.steps, "The budget of each, in instructions or steps (default: 1000000000)");
        to.add_option("--seconds", request_.seconds, "The time that each may take (default: 20)")
            ->check(CLI::PositiveNumber)
            ->option_text("N");
        size(to, "--max-heap", request_.settings.memory.maxHeap, "Bound each one's heap (default: 2G)");
        size(to, "--max-stack", request_.settings.memory.maxStack, "Bound each one's stack (default: 1G)");
        to.add_flag("--show", request_.running.show, "Give the value in source notation (the default for -e)");
        to.add_flag("--json", request_.json, "Print the table as JSON");
    }

    void machines(CLI::App& to) {
        text(to, "name", "NAME", chosen.machines, "Describe this one, with its instructions");
        adjustments(to);
        to.add_flag("--json", request_.json, "Print them as JSON");
    }

    void profile(CLI::App& to) {
        to.footer("Whatever follows -- is the program's argv.");
        source(to);
        optimisation(to);
        memory(to);
        to.add_flag("--show", request_.running.show, "Print the value in source notation (the default for -e)");
        text(to, "-o,--html", "FILE", request_.html, "Write the profile as a page with charts too");
        number(to, "--top", request_.top, "List this many functions");
        to.add_flag("--json", request_.json, "Print the profile as JSON");
    }

    void repl(CLI::App& to) {
        to.add_option("files", request_.repl.files, "Sources whose definitions are loaded")->type_name("FILE");
        reading(to);
        compilation(to);
        machine(to, "What runs an expression (default: whichever is quickest)");
        memory(to);
    }

    void serve(CLI::App& to) {
        server::Options& options = request_.server;
        to.add_option("--port", options.port, "The port on 127.0.0.1, or 0 for any that is free (default: 8421)")
            ->option_text("N");
        to.add_option("--seconds", options.caps.seconds, "The time that a job may take (default: 5)")
            ->check(CLI::PositiveNumber)
            ->option_text("N");
        size(to, "--max-heap", options.caps.heap, "Bound a job's heap (default: 256M)");
        size(to, "--max-output", options.caps.output, "Bound what a program prints (default: 64K)");
    }

    // Flags that several commands have

    void source(CLI::App& to) {
        to.add_option("file", request_.file, "The source, or - for standard input")->type_name("FILE");
        to.add_option_function<std::string>(
              "-e", [this](const std::string& text) { request_.text = text; }, "Take the source from the argument")
            ->type_name("TEXT");
        to.add_option("modules", request_.modules, "Further modules, which no #include leads to")->type_name("FILE");
        reading(to);
    }

    void reading(CLI::App& to) {
        to.add_option("-I", request_.reading.includeFolders, "Look for included files in this folder too")
            ->type_name("DIR")
            ->allow_extra_args(false);
        to.add_option("-D", request_.reading.defines, "Define a macro")
            ->type_name("NAME[=VALUE]")
            ->allow_extra_args(false);
        to.add_flag("--trust-interfaces", request_.reading.trustInterfaces, "Take existing .t files as they are");
        Choices<Notation> notations;
        for (Notation each : allNotations())
            notations.emplace_back(name(each), each);
        choice(to, "--syntax", chosen.notation, notations, "The notation (default: by the file's extension, else lml)");
    }

    void compilation(CLI::App& to) {
        to.add_option("-O", request_.settings.level, "How much to optimise (default: 2)")
            ->check(CLI::Range(0, 2))
            ->option_text("0|1|2")
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
        using enum jobs::Strategy;
        choice(to, "--strategy", request_.settings.strategy,
               Choices<jobs::Strategy>{{"need", Need}, {"name", Name}, {"value", Value}},
               "When arguments are evaluated (default: need, but value for red)");
        to.add_flag("--verify", request_.settings.verify, "Check the compiler's own invariants after every pass");
    }

    void optimisation(CLI::App& to) {
        compilation(to);
        to.add_flag("--full-laziness", request_.settings.fullLaziness,
                    "Share all work that does not depend on a function's argument, even if that holds on to memory");
    }

    void execution(CLI::App& to) {
        machine(to, "What runs it (default: whichever is quickest)");
        to.add_flag("--stats", request_.stats, "Report allocation, collections, peak heap and time");
        memory(to);
    }

    void memory(CLI::App& to) {
        size(to, "--max-heap", request_.settings.memory.maxHeap, "Bound the heap (default: half of the memory)");
        size(to, "--max-stack", request_.settings.memory.maxStack,
             "Bound the stack (default: a quarter of the memory)");
    }

    void machine(CLI::App& to, const std::string& summary) {
        text(to, "--machine", "NAME", chosen.machine,
             summary + ": one that 'machines' lists, or CONTROL,ENVIRONMENT[,UPDATE]");
        adjustments(to);
    }

    void adjustments(CLI::App& to) {
        text(to, "--nodes", "code|constructor|tagged", chosen.adjustments.nodes, "How a composed machine keeps graphs");
        text(to, "--merge", "s=e|s=k|e=k|s=e=k|none", chosen.adjustments.merge,
             "Which of its components share a stack");
    }

    void stageToRun(CLI::App& to) {
        text(to, "--stage", "STAGE", request_.stage, "Run the output of this stage of a composed machine");
    }

    void counting(CLI::App& to) {
        using enum jobs::Count;
        choice(to, "--count", request_.settings.count,
               Choices<jobs::Count>{{"all", All}, {"calls", Calls}, {"none", None}},
               "What a step is (default: all, but calls for red)");
    }

    void reduction(CLI::App& to, const std::string& stepsSummary) {
        number(to, "--steps", chosen.steps, stepsSummary);
        option(
            to, "--until", "NAME[:K]", "Stop before the K-th call of a function (default: the first)",
            [this](const std::string& text) { return takeWatched(text, request_); },
            "a function's name, or a name and a call such as fib:3");
        option(
            to, "--focus", "PATH", "Reduce only one subterm",
            [this](const std::string& text) { return takeFocus(text, request_); },
            "a path such as 2.1, whose numbers count from 1");
        counting(to);
        compilation(to);
        execution(to);
        using enum jobs::Format;
        choice(to, "--format", request_.printing.format,
               Choices<jobs::Format>{{"text", Text}, {"de-bruijn", DeBruijn}, {"blc", Blc}, {"size", Size}},
               "How a program is printed (default: text)");
        to.add_flag_callback(
              "--brief", [this] { chosen.brief = true; }, "Leave out the top-level definitions (the default for step)")
            ->trigger_on_parse();
        to.add_flag_callback("--no-brief,--full", [this] { chosen.brief = false; }, "Keep them")->trigger_on_parse();
        to.add_flag("--eta", request_.printing.eta, "Print \\x.f x as f");
        number(to, "--width", chosen.width,
               "Lay out to this many columns, or 0 for one line (default: the terminal's)");
        to.add_flag("--json", request_.json, "Print each result as a line of JSON");
    }

    void caching(CLI::App& to) {
        to.add_flag("--no-cache", request_.noCache, "Neither read nor write the cache of compiled programs");
        size(to, "--max-cache", request_.cacheSize, "Bound the cache (default: 256M)");
    }

    // Kinds of flag

    template <typename T, typename Target>
    static void choice(CLI::App& to, const std::string& name, Target& target, const Choices<T>& choices,
                       const std::string& summary) {
        auto take = [&target, choices](const std::string& text) {
            target = std::ranges::find(choices, text, &std::pair<std::string, T>::first)->second;
        };
        to.add_option_function<std::string>(name, take, summary)
            ->check(CLI::IsMember(choices))
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    }

    // `take` says whether the text was what is `wanted`.
    static void option(CLI::App& to, const std::string& name, const std::string& type, const std::string& summary,
                       const std::function<bool(const std::string&)>& take, const std::string& wanted) {
        auto insist = [=](const std::string& text) {
            if (!take(text))
                throw CLI::ValidationError(name, "'" + text + "' is not " + wanted);
        };
        to.add_option_function<std::string>(name, insist, summary)
            ->type_name(type)
            ->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
    }

    template <typename Target>
    static void text(CLI::App& to, const std::string& name, const std::string& type, Target& target,
                     const std::string& summary) {
        option(to, name, type, summary, [&target](const std::string& given) { return target = given, true; }, "");
    }

    static void size(CLI::App& to, const std::string& name, size_t& bytes, const std::string& summary) {
        auto take = [&bytes](const std::string& text) { return bytes = parseSize(text.c_str()).value_or(0); };
        option(to, name, "SIZE", summary, take, "a size such as 64M or 2G");
    }

    static void number(CLI::App& to, const std::string& name, std::optional<uint64_t>& value,
                       const std::string& summary) {
        auto take = [&value](const std::string& text) { return (value = parseNumber(text)).has_value(); };
        option(to, name, "N", summary, take, "a whole number");
    }

    Request& request_;
    std::vector<std::pair<CLI::App*, void (Parser::*)(CLI::App&)>> commands_;
};

// For a command that runs no program, `--` only ends the flags. False if it has no use for what follows.
bool takeOperands(std::vector<std::string> words, Request& request, Chosen& chosen) {
    for (std::string& word : words) {
        if (request.command == Command::Link)
            request.objects.push_back(std::move(word));
        else if (request.command == Command::Repl)
            request.repl.files.push_back(std::move(word));
        else if (request.command == Command::Machines && !chosen.machines)
            chosen.machines = std::move(word);
        else if (request.command == Command::Machines || request.command == Command::Serve || request.text)
            return false;
        else if (request.file.empty())
            request.file = std::move(word);
        else
            request.modules.push_back(std::move(word));
    }
    return true;
}

int complain(const std::string& message) {
    os::printRemark("lazuli: error: " + message + "\nTry 'lazuli --help'.\n");
    return jobs::Rejected;
}

} // namespace

std::vector<CommandHelp> describeCommands() {
    Request unused;
    return Parser(unused).describe();
}

std::variant<Request, int> parseArguments(int count, char** arguments) {
    Request request;
    std::optional<os::Environment> environment = os::readEnvironment();
    if (!environment)
        return jobs::Rejected;
    request.settings.memory = environment->memory;
    request.stats = environment->stats;
    char** end = arguments + count;
    char** separator = std::find(arguments, end, std::string_view("--"));
    request.running.arguments.assign(std::min(separator + 1, end), end);

    Parser parser(request);
    try {
        parser.app.parse(int(separator - arguments), arguments);
    } catch (const CLI::Success& success) {
        std::ostringstream text;
        int status = parser.app.exit(success, text);
        os::printResult(text.str());
        return status;
    } catch (const CLI::ParseError& error) {
        if (parser.app.get_subcommands().empty() && count > 1 && arguments[1][0] != '-')
            return complain("there is no command '" + std::string(arguments[1]) + "'");
        return complain(error.what());
    }
    if (parser.app.get_subcommands().empty())
        request.command = Command::Repl;
    bool passesArguments = request.command == Command::Run || request.command == Command::Profile;
    if (!passesArguments && !takeOperands(std::exchange(request.running.arguments, {}), request, parser.chosen))
        return complain("only 'run' and 'profile' pass arguments to a program");
    if (std::optional<std::string> conflict = settle(request, parser.chosen))
        return complain(*conflict);
    return request;
}

} // namespace lazuli::cli
