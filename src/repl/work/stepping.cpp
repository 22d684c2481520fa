#include "repl/work/stepping.h"

#include "jobs/source.h"
#include "os/console.h"
#include "os/disk.h"
#include "os/files.h"
#include "repl/terminal/output.h"
#include "repl/work/child.h"

#include <fmt/format.h>

namespace lazuli::repl {
namespace {

using jobs::Expression;

constexpr size_t editedWidth = 80;

bool takeSameSteps(const jobs::Settings& one, const jobs::Settings& other) {
    auto stepper = [](const jobs::Machine& machine) { return machine.canBeReadBack() ? machine.design : nullptr; };
    return one.rules().strategy == other.rules().strategy && one.rules().count == other.rules().count &&
           stepper(one.machine) == stepper(other.machine);
}

} // namespace

Stepping::Stepping(std::shared_ptr<const Expression> program, jobs::Workspace& workspace, const Settings& settings)
    : workspace_(workspace), settings_(settings) {
    jobs::Settings chosen = settings.in(program->notation);
    segments_.push_back({{std::move(program), chosen}});
}

Stepping::Segment Stepping::nextSegment(std::shared_ptr<const Expression> program, jobs::Path focus) const {
    return {{std::move(program), settings_.in(notation()), std::move(focus)},
            segments_.back().stepsBefore + segments_.back().steps};
}

void Stepping::add(Segment segment) {
    segments_.back().process.reset();
    segments_.push_back(std::move(segment));
}

StepperProcess& Stepping::processOf(Segment& segment) const {
    if (!segment.process || !segment.process->isAlive()) {
        segment.process.reset();
        segment.process = std::make_unique<StepperProcess>(segment.subject, workspace_.sources());
    }
    return *segment.process;
}

bool Stepping::moveTo(Segment& segment, uint64_t steps) {
    std::optional<uint64_t> reached = processOf(segment).make(
        {steps, segment.steps, segment.stepsBefore, settings_.limit, os::resultWidth(), os::resultsMayBeColoured()},
        say);
    segment.steps = reached.value_or(segment.steps);
    if (reached)
        rejectedEdit_.reset();
    return reached.has_value();
}

std::optional<std::string> Stepping::wholeText() {
    Segment& last = segments_.back();
    std::string text;
    bool isThere = processOf(last)
                       .make({.to = last.steps, .from = last.steps, .width = editedWidth, .whole = true},
                             [&](const std::string& whole) { text = whole; })
                       .has_value();
    return isThere ? std::optional(text) : std::nullopt;
}

std::shared_ptr<const Expression> Stepping::readBack() {
    std::optional<std::string> text = wholeText();
    return text ? workspace_.readProgram("<stop>", *text) : nullptr;
}

// Starts another segment if this focus or the present settings would change what the steps so far were.
bool Stepping::prepare(jobs::Path focus) {
    Segment& last = segments_.back();
    Segment next = nextSegment(nullptr, std::move(focus));
    const jobs::Settings &old = last.subject.settings, &wanted = next.subject.settings;
    bool sameSteps = takeSameSteps(old, wanted);
    if (last.subject.focus == next.subject.focus && (sameSteps || last.steps == 0)) {
        if (!sameSteps || old.machine.engine != wanted.machine.engine)
            last.process.reset();
        last.subject.settings = wanted;
        return true;
    }
    next.subject.program = readBack();
    if (!next.subject.program)
        return false;
    add(std::move(next));
    return true;
}

void Stepping::forward(uint64_t steps) {
    if (prepare(segments_.back().subject.focus))
        moveTo(segments_.back(), segments_.back().steps + steps);
}

void Stepping::finish() {
    if (prepare({}))
        moveTo(segments_.back(), jobs::unlimited);
}

// Going back over an edit counts as one step.
void Stepping::back(uint64_t steps) {
    size_t last = segments_.size() - 1;
    if (steps > 0 && segments_[last].stepsBefore + segments_[last].steps == 0 &&
        std::ranges::none_of(segments_, &Segment::startsWithEdit))
        throw Failure("no step has been taken");
    for (; steps > segments_[last].steps && last > 0; --last)
        steps -= segments_[last].steps + segments_[last].startsWithEdit;
    if (moveTo(segments_[last], segments_[last].steps - std::min(steps, segments_[last].steps)))
        segments_.resize(last + 1);
}

void Stepping::focus(jobs::Path path) {
    if (Segment next = nextSegment(readBack(), std::move(path)); next.subject.program && moveTo(next, 0))
        add(std::move(next));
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

    Segment next = nextSegment(workspace_.readProgram("<edit>", *rejectedEdit_), {});
    next.startsWithEdit = true;
    if (next.subject.program && moveTo(next, 0))
        add(std::move(next));
    else
        remark("the program is as it was; :edit opens your text again, and :step 0 gives it up");
}

} // namespace lazuli::repl
