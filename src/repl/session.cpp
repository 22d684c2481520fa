#include "repl/session.h"

#include "jobs/stages.h"
#include "os/console.h"
#include "repl/commands.h"
#include "repl/terminal/output.h"
#include "repl/words.h"
#include "repl/work/child.h"
#include "support/text.h"

#include <fmt/format.h>

#include <algorithm>

namespace lazuli::repl {
namespace {

std::string listed(const std::vector<Defined>& definitions) {
    std::string text;
    for (const Defined& each : definitions)
        if (each.isListed)
            text += each.description + '\n';
    return text;
}

std::string describeTime(const jobs::Costs& costs) {
    return fmt::format("time: {:.3f} s{}", costs.seconds,
                       costs.steps  ? ", " + counted(*costs.steps, "step")
                       : costs.heap ? ", " + counted(costs.heap->allocated, "byte") + " allocated"
                                    : "");
}

// The one of `choices` that has this name.
auto chosen(std::string_view text, const auto& choices, std::string_view what) {
    std::vector<std::string_view> names;
    for (auto choice : choices)
        if (names.emplace_back(name(choice)) == text)
            return choice;
    throw Failure(fmt::format("there is no {} '{}'; choose from {}", what, text, fmt::join(names, ", ")));
}

} // namespace

Session::Session(const Options& options, bool interactive)
    : interactive_(interactive), workspace_(options.reading, {os::printDiagnostics, remark}),
      settings_{options.settings}, timed_(options.timed) {}

void Session::confirm(const std::string& line) const {
    if (interactive_)
        remark(line);
}

// Definitions

Reading Session::enter(const Entry& entry, const Layer* replaced) {
    Reading reading = workspace_.enter(entry, replaced);
    if (reading.layer && isTyped(notation()))
        say(listed(reading.layer->defined));
    else if (reading.layer)
        for (const Defined& each : reading.layer->defined)
            say(each.description + " is defined\n");
    if (reading.expression) {
        setLast(reading.expression);
        evaluateLast(Printing::AsValue, timed_);
    }
    return reading;
}

void Session::loadFile(const std::string& path, Notation notation) {
    Notation before = this->notation();
    workspace_.setNotation(notation);
    Reading reading;
    try {
        reading = workspace_.load(path);
    } catch (const Failure&) {
        workspace_.setNotation(before);
        throw;
    }
    if (reading.layer || notation != before)
        setLast(reading.expression);
    if (reading.layer)
        confirm(fmt::format("loaded {}: {}{}", path,
                            counted(std::ranges::count_if(reading.layer->defined, &Defined::isListed), "definition"),
                            reading.expression ? ", and a program to :run or :step" : ""));
}

// Tromp's files end in `.lam` too, and an unknown extension says nothing.
Notation Session::notationFor(const std::string& path) const {
    Notation named = notationOfFile(path);
    bool isKnown = named != Notation::Lml || path.ends_with(".lml") || path.ends_with(".m");
    return !isKnown || (named == Notation::Lam && notation() == Notation::Ait) ? notation() : named;
}

void Session::load(const Entry& files) {
    if (files.text.empty())
        throw Failure("name the file to load");
    for (const std::string& path : pathsIn(files.text))
        loadFile(path, notationFor(path));
}

void Session::reload(const Entry&) {
    if (Reading reading = workspace_.reload(); reading.layer) {
        setLast(reading.expression);
        confirm("reloaded");
    }
}

void Session::reset(const Entry&) {
    workspace_.clear();
    setLast(nullptr);
}

void Session::definitions(const Entry&) {
    say(listed(workspace_.definitions()));
}

// Expressions

void Session::setLast(std::shared_ptr<const Expression> expression) {
    last_ = std::move(expression);
    stepping_.reset();
}

// Null if the entry was rejected.
std::shared_ptr<const Expression> Session::expressionOrLast(const Entry& entry) {
    if (!entry.text.empty())
        return workspace_.readExpression(entry);
    if (!last_)
        throw Failure("there is no expression yet; write one after the command");
    return last_;
}

void Session::evaluateLast(Printing printing, bool timed) {
    jobs::Costs costs = evaluate(*last_, printing, workspace_.sources(), settings_);
    if (timed)
        remark(describeTime(costs));
}

void Session::type(const Entry& expression) {
    if (!isTyped(notation()))
        throw Failure(fmt::format("'{}' is untyped", name(notation())));
    if (auto read = expressionOrLast(expression))
        say((expression.text.empty() ? "" : expression.text + " : ") + read->type + '\n');
}

void Session::run(const Entry& expression) {
    if (auto read = expressionOrLast(expression)) {
        setLast(read);
        evaluateLast(Printing::AsProgram, timed_);
    }
}

void Session::time(const Entry& choice) {
    if (choice.text.empty() || choice.text == "on" || choice.text == "off") {
        timed_ = choice.text.empty() ? !timed_ : choice.text == "on";
        confirm(timed_ ? "each evaluation is timed" : "evaluations are not timed");
    } else if (auto read = workspace_.readExpression(choice)) {
        setLast(read);
        evaluateLast(Printing::AsValue, true);
    }
}

void Session::show(const Entry& stage) {
    auto [wanted, expression] = splitWord(stage.text);
    std::vector<std::string> stages = stagesOf(settings());
    if (wanted.empty() || wanted == "list")
        return say(fmt::format("{}\n", fmt::join(stages, "\n")));
    if (std::ranges::count(stages, wanted) == 0)
        throw Failure(fmt::format("there is no stage '{}' here, and :show alone lists them{}", wanted,
                                  suggestionFor(wanted, stages)));
    auto read = expressionOrLast({std::string(expression), stage.line});
    if (read && wanted == "types")
        say(listed(workspace_.definitions()) + read->type + '\n');
    else if (read)
        showStage(*read, std::string(wanted), workspace_.sources(), settings_);
}

// Stepping

Stepping& Session::stepping() {
    if (!last_)
        throw Failure("there is no program to step through yet; start one with :step EXPRESSION");
    if (!stepping_)
        stepping_.emplace(last_, workspace_, settings_);
    return *stepping_;
}

void Session::step(const Entry& start) {
    if (std::optional<uint64_t> count = start.text.empty() ? 1 : countIn(start.text))
        return stepping().forward(*count);
    if (auto read = workspace_.readExpression(start)) {
        setLast(read);
        stepping().forward(0);
    }
}

void Session::back(const Entry& count) {
    std::optional<uint64_t> steps = count.text.empty() ? 1 : countIn(count.text);
    if (!steps)
        throw Failure(fmt::format("'{}' is not a number of steps", count.text));
    stepping().back(*steps);
}

void Session::finish(const Entry&) {
    stepping().finish();
}

void Session::focus(const Entry& path) {
    auto parts = path.text.empty() ? jobs::Path() : jobs::parsePath(path.text);
    if (!parts)
        throw Failure(fmt::format("'{}' is not a path such as 2.1, whose numbers count from 1", path.text));
    stepping().focus(std::move(*parts));
}

void Session::edit(const Entry& file) {
    if (file.text.empty())
        return stepping().edit();
    for (const std::string& path : pathsIn(file.text)) {
        runEditor(path);
        loadFile(path, notationFor(path));
    }
}

// Settings

void Session::syntax(const Entry& choice) {
    if (choice.text.empty())
        return say(fmt::format("{}\n", name(notation())));
    if (Notation wanted = chosen(choice.text, allNotations(), "notation"); wanted != notation()) {
        workspace_.setNotation(wanted);
        setLast(nullptr);
    }
}

void Session::machine(const Entry& choice) {
    jobs::Machine& machine = settings_.machine;
    if (choice.text.empty())
        return say(fmt::format("{}\n", machine.name.empty() ? byDefault : machine.name));
    std::vector<std::string> names = machineNames();
    if (choice.text == "list")
        return say(fmt::format("{}\n", fmt::join(names, "\n")));
    if (std::ranges::count(names, choice.text) == 0 && choice.text.find(',') == std::string::npos)
        throw Failure(fmt::format("there is no machine '{}', and ':machine list' names them{}", choice.text,
                                  suggestionFor(choice.text, names)));
    machine = choice.text == byDefault ? jobs::Machine() : jobs::findMachine(choice.text);
    if (settings_.strategy && !machine.offers(*settings_.strategy))
        remark(fmt::format("the machine '{}' has no call by {}, so it takes its own strategy", machine.name,
                           name(*std::exchange(settings_.strategy, std::nullopt))));
    confirm(fmt::format("{}; call by {}", machine.name.empty() ? "whichever engine is quickest" : machine.title,
                        name(settings().chosenStrategy())));
}

void Session::strategy(const Entry& choice) {
    if (choice.text.empty())
        return say(fmt::format("{}\n", name(settings().chosenStrategy())));
    if (choice.text == byDefault)
        return settings_.strategy.reset();
    jobs::Strategy wanted = chosen(choice.text, jobs::allStrategies, "strategy");
    if (!settings_.machine.offers(wanted))
        throw Failure(fmt::format("the machine '{}' has no call by {}", settings_.machine.name, choice.text));
    settings_.strategy = wanted;
}

void Session::limit(const Entry& choice) {
    if (choice.text.empty())
        return say(settings_.limit == jobs::noLimit ? "off\n" : fmt::format("{}\n", settings_.limit));
    uint64_t bytes = choice.text == "off" ? jobs::noLimit : countIn(choice.text).value_or(0);
    if (bytes == 0)
        throw Failure("the limit is a number of bytes, or 'off'");
    settings_.limit = bytes;
}

} // namespace lazuli::repl
