#include "cli/defaults.h"

#include "build/compiler.h"
#include "os/console.h"
#include "support/size.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::cli {
namespace {

using Complaint = std::optional<std::string>;

constexpr uint64_t stepsShown = 100, comparedSteps = 1'000'000'000;

bool stopsEarly(const Request& request, const Chosen& chosen) {
    return request.command == Command::Step || chosen.steps || request.goal.watchedCall > 0;
}

Complaint checkSource(const Request& request) {
    if (request.text && !request.file.empty())
        return "give either a file or -e, not both";
    bool takesSource = request.command != Command::Link && request.command != Command::Machines &&
                       request.command != Command::Repl && request.command != Command::Serve;
    if (takesSource && !request.text && request.file.empty() && request.stage != "list")
        return "give a file, - for standard input, or -e TEXT";
    if (request.command == Command::Compile && !request.namesFile() && request.output.empty())
        return "this source has no file name, so name the object with -o";
    if (request.command == Command::Compile && !request.modules.empty())
        return "'compile' takes one file at a time";
    return std::nullopt;
}

Complaint checkNotation(const Request& request) {
    Notation notation = request.reading.notation;
    if (isTyped(notation)) {
        if (request.running.io)
            return "--io is for the untyped notations; Lazy ML reads its input from 'input'";
        if (request.command == Command::Show && request.settings.count)
            return "'show' takes --count only for the untyped notations";
        return std::nullopt;
    }
    auto because = [&](std::string_view rest) { return fmt::format("'{}' is untyped, {}", name(notation), rest); };
    if (request.command == Command::Build || request.command == Command::Compile)
        return because("and only Lazy ML is compiled to files; use 'run' or 'reduce'");
    if (request.command == Command::Profile)
        return because("and only Lazy ML is profiled; 'reduce --stats' and 'compare' give its costs");
    if (request.interface)
        return because("so it has no interface");
    if (!request.modules.empty())
        return because("so a program is one file");
    if (!request.running.arguments.empty())
        return because("so a program has no argv");
    if (request.eachLine && notation == Notation::Blc8)
        return "'blc8' has no lines, so --each-line cannot take it apart";
    return std::nullopt;
}

Complaint checkReduction(const Request& request, const Chosen& chosen) {
    if (request.settings.count == jobs::Count::None && stopsEarly(request, chosen))
        return "--count none counts no steps, so it cannot go with 'step', --steps or --until";
    if (request.running.io && request.running.show)
        return "give either --io or --show, not both";
    if (request.eachLine && chosen.width > 0)
        return "--each-line prints one line a result, so it takes no --width";
    return std::nullopt;
}

// Throws a Failure if there is no such machine.
void findMachines(Request& request, const Chosen& chosen) {
    const auto& [nodes, merge] = chosen.adjustments;
    if (!chosen.machine && !chosen.machines && !(nodes.empty() && merge.empty()))
        throw Failure("--nodes and --merge change a machine of the taxonomy; name one with --machine");
    if (chosen.machines)
        request.machines = jobs::findMachines(*chosen.machines, chosen.adjustments);
    if (chosen.machine) {
        request.machines.push_back(jobs::findMachine(*chosen.machine, chosen.adjustments));
        if (request.command != Command::Compare)
            request.settings.machine = request.machines.back();
    }
    if (chosen.vary && request.machines.size() != 1)
        throw Failure("--vary needs one machine to start from, such as --machine krivine");
    if (chosen.vary)
        request.machines = jobs::variantsOf(request.machines.front(), *chosen.vary);
    if (request.machines.empty() && (request.command == Command::Compare || request.command == Command::Machines))
        request.machines = jobs::allMachines();
}

Complaint checkMachine(const Request& request) {
    const auto* design = request.settings.machine.design;
    if (request.command != Command::Show && !request.stage.empty() && !(design && design->composition))
        return "only a machine of the taxonomy can run the output of one stage";
    if (!design)
        return request.command == Command::Trace
                   ? Complaint("'trace' needs --machine, with an abstract machine such as g or cam")
                   : std::nullopt;
    auto because = [&](std::string_view rest) { return fmt::format("the machine '{}' {}", design->name, rest); };
    if (request.settings.strategy && !request.settings.machine.offers(*request.settings.strategy))
        return because(fmt::format("has no call by {}", name(*request.settings.strategy)));
    if (request.tracing.reductions && !design->beginReduction)
        return because("has no reduction counter");
    if (request.tracing.graphAt == 0)
        return "instructions are counted from 1";
    if (request.command != Command::Reduce && request.command != Command::Step)
        return std::nullopt;
    if (!design->beginReduction)
        return because("cannot be read back as a program; use 'trace', or --machine asm");
    if (request.settings.count == jobs::Count::All)
        return because("counts only calls");
    return std::nullopt;
}

void settleMachines(Request& request, const Chosen& chosen) {
    constexpr size_t gigabyte = 1024 * megabyte;
    request.tracing.rows = chosen.steps.value_or(request.tracing.rows);
    if (request.command == Command::Compare) {
        request.running.budget = chosen.steps.value_or(comparedSteps);
        jobs::Memory &memory = request.settings.memory, usual = jobs::Memory().withDefaults();
        memory.maxHeap = memory.maxHeap ? memory.maxHeap : std::min(2 * gigabyte, usual.maxHeap);
        memory.maxStack = memory.maxStack ? memory.maxStack : std::min(gigabyte, usual.maxStack);
    }
    if (request.settings.machine.design)
        request.settings.count.reset();
}

void settleRunning(Request& request) {
    Notation notation = request.reading.notation;
    jobs::RunOptions& running = request.running;
    if (isBinary(notation) && !running.io && !running.show && request.command == Command::Run)
        running.io = notation == Notation::Blc ? jobs::Io::Bits : jobs::Io::Bytes;
    running.show |= !running.io && (request.text || !isTyped(notation));
    running.programName = request.text ? "-e" : request.file;
    running.stage = request.stage;
}

void settleReduction(Request& request, const Chosen& chosen) {
    request.reduction.sizeOnly = request.printing.format == jobs::Format::Size && !request.printing.eta &&
                                 !stopsEarly(request, chosen) && request.reduction.focus.empty();
    request.goal.steps = chosen.steps.value_or(request.command == Command::Step ? stepsShown : jobs::unlimited);
}

void settlePrinting(Request& request, const Chosen& chosen) {
    jobs::PrintOptions printing = request.settings.printing();
    printing.format = request.printing.format;
    printing.eta = request.printing.eta;
    printing.brief = chosen.brief.value_or(request.command == Command::Step);
    printing.width = chosen.width.value_or(request.eachLine || request.json ? 0 : os::resultWidth());
    request.printing = printing;
    request.running.width = request.command == Command::Run ? printing.width : 0;
}

} // namespace

std::optional<std::string> settle(Request& request, const Chosen& chosen) {
    request.reading.notation = chosen.notation.value_or(
        notationOfFile(request.repl.files.empty() ? request.file : request.repl.files.front()));
    request.settings.notation = request.reading.notation;
    request.settings.generator = &build::llvm();
    try {
        findMachines(request, chosen);
    } catch (const Failure& failure) {
        return explain(jobs::problemOf(failure), flagAdvice);
    }
    for (const Complaint& complaint :
         {checkNotation(request), checkSource(request), checkReduction(request, chosen), checkMachine(request)})
        if (complaint)
            return complaint;
    request.reading.separate = request.command == Command::Compile;
    request.reading.quickStart =
        !request.eachLine && (request.command == Command::Reduce || request.command == Command::Step);
    if (request.command == Command::Repl)
        request.repl = {std::move(request.repl.files), request.reading, request.settings, request.stats};
    settleMachines(request, chosen);
    settleRunning(request);
    settleReduction(request, chosen);
    settlePrinting(request, chosen);
    return std::nullopt;
}

} // namespace lazuli::cli
