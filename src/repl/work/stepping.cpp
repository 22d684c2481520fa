#include "repl/work/stepping.h"

#include "driver/stepping.h"
#include "os/capture.h"
#include "os/console.h"
#include "os/disk.h"
#include "os/files.h"
#include "os/interrupts.h"
#include "repl/terminal/output.h"
#include "repl/work/abridging.h"
#include "repl/work/child.h"
#include "syntax/source_text.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

namespace lazuli::repl {
namespace {

using terms::Outcome;
using Ending = Outcome::Ending;

// A stopped program may be this many times as long as a value, since its redex can be anywhere in it.
constexpr size_t programsAreLonger = 10;

// How a stop is printed. It is made in the parent, which can see the terminal.
struct Display {
    Display(const Settings& settings, Notation notation, const driver::ReductionOptions& options, uint64_t stepsBefore)
        : printing(settings.printing(notation)), coloured(os::resultsMayBeColoured()), valueLimit(settings.limit),
          stepsBefore(stepsBefore), focus(fmt::to_string(fmt::join(options.focus, "."))) {
        printing.strategy = options.rules.strategy;
        printing.brief = true;
    }

    std::string comment(const std::string& text) const {
        return (coloured ? driver::asComment("-- " + text) : "-- " + text) + '\n';
    }

    std::string heading(const Outcome& stop, const std::string& rule) const {
        std::vector<std::string> parts;
        if (uint64_t steps = stepsBefore + stop.steps; steps > 0)
            parts.push_back(fmt::format("step {}{}{}", steps, rule.empty() ? "" : ": ", rule));
        if (!focus.empty())
            parts.push_back("focus " + focus);
        return parts.empty() ? "" : comment(fmt::to_string(fmt::join(parts, "; ")));
    }

    std::string program(Outcome& stop, const driver::Reduction& reduction) const {
        terms::PrintOptions options = printing;
        options.marked = coloured ? stop.redex : nullptr;
        terms::Printed printed = driver::printOutcome(stop, reduction, options);
        size_t limit = valueLimit == noLimit || !stop.isStop() ? valueLimit : valueLimit * programsAreLonger;
        if (printed.text.size() > limit)
            return abridged(std::move(printed.text), limit) + '\n';
        return driver::highlighted(printed) + '\n';
    }

    std::string conclusion(const Outcome& stop) const {
        uint64_t steps = stepsBefore + stop.steps;
        std::string after = fmt::format(" after {} step{}", steps, steps == 1 ? "" : "s");
        if (stop.ending == Ending::Normal)
            return comment((focus.empty() ? "normal form" : "normal form in focus") + after);
        return stop.ending == Ending::Interrupted ? comment("interrupted" + after) : "";
    }

    terms::PrintOptions printing;
    bool coloured;
    size_t valueLimit;
    uint64_t stepsBefore;
    std::string focus;
};

} // namespace

Stepping::Stepping(std::shared_ptr<const Expression> program, Workspace& workspace, const Settings& settings)
    : workspace_(workspace), settings_(settings) {
    driver::ReductionOptions options = settings.reduction(program->notation);
    legs_.push_back({std::move(program), std::move(options)});
}

Stepping::Leg Stepping::nextLeg(std::shared_ptr<const Expression> program, std::vector<uint32_t> focus) const {
    Leg leg{std::move(program), settings_.reduction(notation()), legs_.back().stepsBefore + legs_.back().steps};
    leg.options.focus = std::move(focus);
    return leg;
}

// Before a failure, the program stops at the last step that it could take.
bool Stepping::moveTo(Leg& leg, uint64_t steps) {
    Display display(settings_, notation(), leg.options, leg.stepsBefore);
    Shared<std::optional<uint64_t>> reached;
    runInChild({[&] {
        driver::Reduction reduction(leg.program->lower(Expression::Use::Step), workspace_.sources(), leg.options);
        auto after = [&](uint64_t count, terms::Limits limits) { return limits.steps = count, reduction.run(limits); };
        Outcome stop;
        {
            os::StopRequest interrupt;
            terms::Limits limits = settings_.limits();
            limits.goOn = [&](uint64_t) { return !interrupt.made(); };
            stop = steps == terms::unlimited ? reduceAsFarAsShown(reduction, limits, settings_.limit, leg.steps)
                                             : after(steps, limits);
        }
        if (stop.ending == Ending::Interrupted && stop.steps < std::min(steps, leg.steps))
            return runtime::Interrupted; // it has not even caught up with the last stop
        std::string failure = stop.ending == Ending::Failed ? driver::describeFailure(stop, workspace_.sources()) : "";
        if (!failure.empty() && stop.steps > leg.steps + 1 && (stop.failedItself || stop.failedAt.known()))
            stop = after(stop.steps - 1, settings_.limits());
        if (stop.ending != Ending::Failed) {
            core::Step last;
            if (stop.steps > 0 && steps != terms::unlimited && stop.ending != Ending::Interrupted)
                last = after(stop.steps - 1, settings_.limits()).next;
            std::string heading = display.heading(stop, last.source ? driver::ruleName(last, notation()) : "");
            say((stop.isStop() || last.source ? heading : "") + display.program(stop, reduction) +
                display.conclusion(stop));
            *reached = stop.steps;
        }
        if (failure.empty())
            return runtime::Done;
        remark(failure);
        return runtime::Failed;
    }});
    leg.steps = reached->value_or(leg.steps);
    if (*reached)
        rejectedEdit_.reset();
    return reached->has_value();
}

// With the definitions that it needs.
std::optional<std::string> Stepping::wholeText() const {
    const Leg& leg = legs_.back();
    terms::PrintOptions printing = settings_.printing(notation());
    printing.strategy = leg.options.rules.strategy;
    printing.width = 80;
    os::Capture text;
    int status = runInChild({[&] {
        driver::Reduction reduction(leg.program->lower(Expression::Use::Step), workspace_.sources(), leg.options);
        terms::Limits limits = settings_.limits();
        limits.steps = leg.steps;
        Outcome stop = reduction.run(limits);
        if (stop.ending == Ending::Failed) {
            remark(driver::describeFailure(stop, workspace_.sources()));
            return runtime::Failed;
        }
        dup2(text.descriptor(), STDOUT_FILENO);
        say(driver::printOutcome(stop, reduction, printing).text + '\n');
        return runtime::Done;
    }});
    return status == runtime::Done ? std::optional(text.text(SIZE_MAX)) : std::nullopt;
}

std::shared_ptr<const Expression> Stepping::readBack() {
    std::optional<std::string> text = wholeText();
    return text ? workspace_.readProgram("<stop>", *text) : nullptr;
}

// Starts another leg if this focus or the present settings would change what the steps so far were.
bool Stepping::prepare(std::vector<uint32_t> focus) {
    Leg& leg = legs_.back();
    Leg next = nextLeg(nullptr, std::move(focus));
    const driver::ReductionOptions &old = leg.options, &wanted = next.options;
    bool sameSteps = old.rules.strategy == wanted.rules.strategy && old.rules.count == wanted.rules.count &&
                     old.design == wanted.design;
    if (old.focus == wanted.focus && (sameSteps || leg.steps == 0)) {
        leg.options = wanted;
        return true;
    }
    next.program = readBack();
    if (next.program)
        legs_.push_back(next);
    return next.program != nullptr;
}

void Stepping::forward(uint64_t steps) {
    if (prepare(legs_.back().options.focus))
        moveTo(legs_.back(), legs_.back().steps + steps);
}

void Stepping::finish() {
    if (prepare({}))
        moveTo(legs_.back(), terms::unlimited);
}

// Going back over an edit counts as one step.
void Stepping::back(uint64_t steps) {
    size_t last = legs_.size() - 1;
    if (steps > 0 && legs_[last].stepsBefore + legs_[last].steps == 0 &&
        std::ranges::none_of(legs_, &Leg::startsWithEdit))
        throw Failure("no step has been taken");
    for (; steps > legs_[last].steps && last > 0; --last)
        steps -= legs_[last].steps + legs_[last].startsWithEdit;
    if (moveTo(legs_[last], legs_[last].steps - std::min(steps, legs_[last].steps)))
        legs_.resize(last + 1);
}

void Stepping::focus(std::vector<uint32_t> path) {
    if (Leg leg = nextLeg(readBack(), std::move(path)); leg.program && moveTo(leg, 0))
        legs_.push_back(std::move(leg));
}

void Stepping::edit() {
    std::optional<std::string> text = rejectedEdit_ ? rejectedEdit_ : wholeText();
    if (!text)
        return;
    os::TemporaryFolder folder;
    std::string path = folder.path(fmt::format("stopped.{}", name(notation())));
    os::writeFile(path, *text);
    runEditor(path);
    rejectedEdit_ = readSource(os::disk(), path, notation());
    Leg leg = nextLeg(workspace_.readProgram("<edit>", *rejectedEdit_), {});
    leg.startsWithEdit = true;
    if (leg.program && moveTo(leg, 0))
        legs_.push_back(std::move(leg));
    else
        remark("the program is as it was; :edit opens your text again, and :step 0 gives it up");
}

} // namespace lazuli::repl
