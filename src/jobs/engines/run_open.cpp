// Running an untyped program, or any on the reference machine.
#include "core/forms.h"
#include "core/passes/passes.h"
#include "core/traverse.h"
#include "jobs/abridging.h"
#include "jobs/engines/open_code.h"
#include "jobs/engines/plain_value.h"
#include "jobs/engines/running.h"
#include "support/text.h"

#include <ranges>

namespace lazuli::jobs {
namespace {

// To reduction, what comes from outside is a free variable. A run knows it.
void supplyFromOutside(Program& program, const RunOptions& options, Host& host) {
    auto text = [&](std::string_view bytes) -> core::Expr* {
        return program.make<core::Literal>(Span{}, core::String{Symbol(bytes)});
    };
    auto list = [&](const std::vector<std::string>& texts) {
        core::Expr* cells = program.make<core::Construct>(Span{}, &core::nilConstructor());
        for (const std::string& each : std::views::reverse(texts))
            cells = program.make<core::Construct>(Span{}, &core::consConstructor(), std::vector{text(each), cells});
        return cells;
    };
    auto environment = [&] {
        std::vector<std::string> entries;
        for (const char* const* entry = host.environment(); entry && *entry; ++entry)
            entries.emplace_back(*entry);
        return entries;
    };
    std::array<char, 4096> folder = {};
    std::function<void(core::Expr*&)> supply = [&](core::Expr*& expr) {
        switch (expr->is<core::Primitive>() ? expr->to<core::Primitive>().op : core::Op::Seq) {
        case core::Op::Arguments: expr = list(options.arguments); break;
        case core::Op::Environment: expr = list(environment()); break;
        case core::Op::ProgramName: expr = text(options.programName); break;
        case core::Op::WorkingDirectory: expr = text(host.workingDirectory(folder) ? folder.data() : ""); break;
        default: core::forEachChild(*expr, supply);
        }
    };
    core::forEachRoot(program, supply);
}

// Writes as a program does. False once no more can be written, and then the run says why, unless the reader has gone.
bool write(Host& host, std::string_view text, Run& run) {
    int error = writeAll(host, StandardOutput, text);
    if (error && error != EPIPE)
        run.problem = Problem{std::string("cannot write the output: ") + host.explain(error)};
    return !error;
}

// A value of Lazy ML stands alone, without the declarations of its types.
void show(Reduction& reduction, const Settings& settings, const RunOptions& options, Host& host, Run& run) {
    terms::Outcome& outcome = reduction.outcome();
    PrintOptions printing = settings.printing();
    printing.width = options.width;
    printing.brief = outcome.isStop() || isTyped(settings.notation);
    try {
        std::string text = terms::print(outcome.program, outcome.terms, reduction.program(), printing).text;
        write(host, abridged(std::move(text), options.style.limit).append(options.style.ending), run);
    } catch (const Failure& failure) {
        run.problem = problemOf(failure);
    }
}

} // namespace

Run runByReducing(Program program, const Sources& sources, const Settings& given, const RunOptions& options,
                  Host& host) {
    Settings settings = given;
    if (!options.counts)
        settings.count = Count::None;
    bool typed = isTyped(settings.notation);
    if (typed)
        supplyFromOutside(program, options, host);
    Reduction reduction(std::move(program), sources, settings);
    reduction.prepare();
    double began = runtime::now();
    Stop stop =
        reduceAsFarAsShown(reduction, {.steps = options.budget}, options.counts ? options.style.limit : noLimit);

    Run run{.problem = stop.failure, .costs = {.heap = reduction.heapStatistics(), .seconds = runtime::now() - began}};
    if (options.counts)
        run.costs.steps = stop.steps;
    if (stop.hasStepsLeft() && stop.steps >= options.budget) {
        run.ending = Run::Ending::Stopped;
        run.problem = Problem{"met the budget of " + counted(options.budget, "step")};
        return run;
    }
    if (typed && stop.ending == Ending::Normal && options.show && waitsForTheWorld(reduction.outcome()))
        throw Failure("the result depends on input or files, which this machine does not read", Remedy::ReduceInstead);
    if (!run.problem && (options.show || !typed))
        show(reduction, settings, options, host, run);
    else if (!run.problem)
        writePlainValue(reduction.outcome(), [&](std::string_view text) { return write(host, text, run); });
    if (run.problem)
        std::tie(run.ending, run.status) = std::pair(Run::Ending::Failed, Failed);
    return run;
}

Run runAsFilter(Program program, const Sources& sources, const Settings& settings, const RunOptions& options,
                Host& host) {
    if (settings.machine.engine == Engine::Reference)
        throw Failure("the reference machine has no input or output; 'reduce' shows what it makes of a term");
    core::Rules rules{settings.chosenStrategy(), Count::None, false};
    core::prepareForSteps(program, rules);
    OpenCode open(program, sources, settings, rules, mcode::open::isPure(program, true));
    runtime::LinkedProgram code =
        tierFor(settings, false) == Engine::Native ? open.tiers().native() : open.tiers().interpreted();
    Execution execution(host, settings.memory, options, code.registers);
    reduce::runAsFilter(execution.runtime, open.code(), *code.program, options.io == Io::Bytes, options.embeddedInput);
    return execution.result();
}

} // namespace lazuli::jobs
