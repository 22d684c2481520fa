#include "cli/defaults.h"

#include "driver/stepping.h"
#include "os/console.h"
#include "runtime/memory/pages.h"
#include "support/failure.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::cli {
namespace {

using Complaint = std::optional<std::string>;

constexpr uint64_t stepsShown = 100;

bool stopsEarly(const Request& request, const Chosen& chosen) {
    return request.command == Command::Step || chosen.steps || request.limits.watchedCall > 0;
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

Complaint checkNotation(const Request& request, const Chosen& chosen) {
    Notation notation = request.frontend.notation;
    if (isTyped(notation)) {
        if (request.io)
            return "--io is for the untyped notations; Lazy ML reads its input from 'input'";
        if (request.command == Command::Show && chosen.count)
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
    if (!request.programArguments.empty())
        return because("so a program has no argv");
    if (request.eachLine && notation == Notation::Blc8)
        return "'blc8' has no lines, so --each-line cannot take it apart";
    return std::nullopt;
}

Complaint checkReduction(const Request& request, const Chosen& chosen) {
    if (chosen.count == core::Count::None && stopsEarly(request, chosen))
        return "--count none counts no steps, so it cannot go with 'step', --steps or --until";
    if (request.io && request.running.show)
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
        request.machines = driver::findMachines(*chosen.machines, chosen.adjustments);
    if (chosen.machine) {
        request.machines.push_back(driver::findMachine(*chosen.machine, chosen.adjustments));
        if (request.command != Command::Compare) {
            request.reduction.engine = request.machines.back().engine;
            request.reduction.design = request.machines.back().design;
        }
    }
    if (chosen.vary && request.machines.size() != 1)
        throw Failure("--vary needs one machine to start from, such as --machine krivine");
    if (chosen.vary)
        request.machines = driver::variantsOf(request.machines.front(), *chosen.vary);
    if (request.machines.empty() && (request.command == Command::Compare || request.command == Command::Machines))
        request.machines = driver::allMachines();
}

Complaint checkMachine(const Request& request, const Chosen& chosen) {
    const machines::Design* design = request.reduction.design;
    if (request.command != Command::Show && !request.stage.empty() && !(design && design->composition))
        return "only a machine of the taxonomy can run the output of one stage";
    if (!design)
        return request.command == Command::Trace
                   ? Complaint("'trace' needs --machine, with an abstract machine such as g or cam")
                   : std::nullopt;
    auto because = [&](std::string_view rest) { return fmt::format("the machine '{}' {}", design->name, rest); };
    if (chosen.strategy && std::ranges::count(design->strategies, *chosen.strategy) == 0)
        return because(fmt::format("has no call by {}", core::name(*chosen.strategy)));
    if (request.tracing.reductions && !design->reduce)
        return because("has no reduction counter");
    if (request.tracing.graphAt == 0)
        return "instructions are counted from 1";
    if (request.command != Command::Reduce && request.command != Command::Step)
        return std::nullopt;
    if (!design->reduce)
        return because("cannot be read back as a program; use 'trace', or --machine asm");
    if (chosen.count == core::Count::All)
        return because("counts only calls");
    return std::nullopt;
}

void settleMachines(Request& request, Chosen& chosen) {
    constexpr size_t gigabyte = 1024 * megabyte;
    request.tracing.rows = chosen.steps.value_or(request.tracing.rows);
    if (request.command == Command::Compare) {
        driver::ComparisonOptions& options = request.comparison;
        options.notation = request.frontend.notation;
        options.level = request.backend.level;
        options.strategy = chosen.strategy;
        options.budget = chosen.steps.value_or(options.budget);
        runtime::Options& running = request.running;
        running.maxHeap = running.maxHeap ? running.maxHeap : std::min(2 * gigabyte, runtime::availableMemory() / 2);
        running.maxStack = running.maxStack ? running.maxStack : std::min(gigabyte, runtime::availableMemory() / 4);
    }
    if (const machines::Design* design = request.reduction.design) {
        chosen.strategy = chosen.strategy.value_or(design->strategies.front());
        chosen.count = core::Count::Calls;
    }
}

void settleRunning(Request& request) {
    Notation notation = request.frontend.notation;
    if (isBinary(notation) && !request.io && !request.running.show && request.command == Command::Run)
        request.io = notation == Notation::Blc ? driver::Io::Bits : driver::Io::Bytes;
    request.running.show |= !request.io && (request.text || !isTyped(notation));
}

void settleReduction(Request& request, const Chosen& chosen) {
    core::Rules usual = driver::defaultRules(request.frontend.notation);
    driver::ReductionOptions& reduction = request.reduction;
    reduction.rules.typed = usual.typed;
    reduction.rules.strategy = request.backend.strategy = chosen.strategy.value_or(usual.strategy);
    reduction.rules.count = request.command == Command::Run ? core::Count::None : chosen.count.value_or(usual.count);
    reduction.level = request.backend.level;
    reduction.verify = request.backend.verify;
    reduction.stress = request.running.stress;
    reduction.sizeOnly = request.printing.format == terms::Format::Size && !request.printing.eta &&
                         !stopsEarly(request, chosen) && reduction.focus.empty();

    request.limits.steps = chosen.steps.value_or(request.command == Command::Step ? stepsShown : terms::unlimited);
    request.limits.maxHeap = request.running.maxHeap;
    request.limits.maxStack = request.running.maxStack;
}

void settlePrinting(Request& request, const Chosen& chosen) {
    terms::PrintOptions& printing = request.printing;
    printing.notation = request.frontend.notation;
    printing.strategy = request.reduction.rules.strategy;
    printing.brief = chosen.brief.value_or(request.command == Command::Step);
    printing.width = chosen.width.value_or(request.eachLine || request.json ? 0 : os::resultWidth());
    printing.maxBytes = request.running.maxHeap > 0 ? request.running.maxHeap : runtime::availableMemory() / 2;
}

void settleRepl(Request& request, const Chosen& chosen) {
    repl::Options& repl = request.repl;
    repl = {std::move(repl.files), request.frontend,      chosen.strategy,
            std::nullopt,          request.backend.level, request.running};
    if (chosen.machine)
        repl.machine = request.machines.front();
}

} // namespace

std::optional<std::string> settle(Request& request, Chosen chosen) {
    request.frontend.notation = chosen.notation.value_or(
        notationOfFile(request.repl.files.empty() ? request.file : request.repl.files.front()));
    try {
        findMachines(request, chosen);
    } catch (const Failure& failure) {
        return failure.what();
    }
    for (const Complaint& complaint : {checkNotation(request, chosen), checkSource(request),
                                       checkReduction(request, chosen), checkMachine(request, chosen)})
        if (complaint)
            return complaint;
    if (request.command == Command::Compile) {
        request.frontend.separate = true;
        request.backend.linkage = mcode::Linkage::Separate;
    }
    request.frontend.quickStart =
        !request.eachLine && (request.command == Command::Reduce || request.command == Command::Step);
    if (request.command == Command::Repl)
        settleRepl(request, chosen);
    settleMachines(request, chosen);
    settleRunning(request);
    settleReduction(request, chosen);
    settlePrinting(request, chosen);
    return std::nullopt;
}

} // namespace lazuli::cli
