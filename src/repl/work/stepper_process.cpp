#include "repl/work/stepper_process.h"

#include "jobs/abridging.h"
#include "repl/terminal/output.h"
#include "repl/terminal/signals.h"
#include "repl/work/child.h"
#include "support/highlight.h"
#include "support/record.h"
#include "support/text.h"

#include <fmt/ranges.h>

#include <csignal>
#include <cstring>

namespace lazuli::repl {
namespace {

using jobs::Ending;
using Move = StepperProcess::Move;

// A stopped program may be this many times as long as a value, since its redex can be anywhere in it.
constexpr size_t programsAreLonger = 10;

std::string comment(const std::string& text, const Move& move) {
    return (move.coloured ? asComment("-- " + text) : "-- " + text) + '\n';
}

std::string heading(uint64_t steps, const std::string& rule, const jobs::Path& focus, const Move& move) {
    std::vector<std::string> parts;
    if (steps > 0)
        parts.push_back(fmt::format("step {}{}{}", steps, rule.empty() ? "" : ": ", rule));
    if (!focus.empty())
        parts.push_back(fmt::format("focus {}", fmt::join(focus, ".")));
    return parts.empty() ? "" : comment(fmt::to_string(fmt::join(parts, "; ")), move);
}

// The stop, between what led to it and what is to be said of it.
std::string display(jobs::Stepper& stepper, const Subject& subject, const Move& move) {
    jobs::Stop stop = stepper.stop();
    uint64_t steps = move.stepsBefore + stop.steps;
    std::string rule = move.to != jobs::unlimited && stop.ending != Ending::Interrupted ? stepper.lastRule() : "";
    std::string text = stop.hasStepsLeft() || !rule.empty() ? heading(steps, rule, subject.focus, move) : "";

    jobs::PrintOptions printing = subject.settings.printing();
    printing.width = move.width;
    printing.brief = true;
    auto [program, begin, end] = stepper.reduction().print(printing, move.coloured);
    size_t limit = move.limit == jobs::noLimit || !stop.hasStepsLeft() ? move.limit : move.limit * programsAreLonger;
    text += (program.size() > limit ? jobs::abridged(program, limit) : underlined(program, begin, end)) + '\n';

    std::string after = fmt::format(" after {} step{}", steps, steps == 1 ? "" : "s");
    if (stop.ending == Ending::Normal)
        text += comment((subject.focus.empty() ? "normal form" : "normal form in focus") + after, move);
    else if (stop.ending == Ending::Interrupted)
        text += comment("interrupted" + after, move);
    return text;
}

} // namespace

// Ctrl-C reaches the whole process group even while the child is idle, so the child hears of it only from the loop.
StepperProcess::StepperProcess(const Subject& subject, const Sources& sources)
    : subject_(subject), sources_(sources), worker_([this](std::string_view request) { return answer(request); },
                                                    [](int) {
                                                        signal(SIGINT, SIG_IGN);
                                                        unblockSignals();
                                                    }) {}

void StepperProcess::perform(const Move& move, Result& result, std::string& complaint) {
    if (!stepper_) {
        stepper_.emplace(subject_.program->lower(jobs::Expression::Use::Step), sources_, subject_.settings,
                         jobs::ReductionOptions{subject_.focus});
        stepper_->bounds.goOn = [this](uint64_t) { return !flags_->shouldStop; };
    }
    stepper_->reduction().prepare();
    flags_->isStepping = !move.whole;
    bool hasProgram = move.to == jobs::unlimited ? stepper_->finish(move.limit, move.from) : stepper_->moveTo(move.to);
    flags_->isStepping = false;

    const jobs::Stop& stop = stepper_->stop();
    if (stepper_->failed())
        complaint = describe(*stepper_->failed()->failure, loopAdvice);
    if (stop.ending == Ending::Interrupted && stop.steps < std::min(move.to, move.from))
        complaint = "interrupted";
    if (!hasProgram || (!complaint.empty() && stop.steps <= move.from))
        return;
    jobs::PrintOptions printing = subject_.settings.printing();
    printing.width = move.width;
    result.text = move.whole ? stepper_->reduction().print(printing).text + '\n' : display(*stepper_, subject_, move);
    result.reached = stop.steps;
}

std::string StepperProcess::answer(std::string_view request) {
    Move move = {};
    memcpy(&move, request.data(), sizeof move);
    Result result;
    std::string complaint;
    if (std::optional<std::string> thrown = complaintOf([&] { perform(move, result, complaint); }))
        complaint = *thrown;
    flags_->isStepping = false;
    return packRecord({result.reached ? std::to_string(*result.reached) : "", result.text, complaint});
}

std::optional<std::string> StepperProcess::awaitAnswer() {
    using enum os::Worker::Receipt::State;
    SignalWatch signals;
    while (true) {
        if (signals.await(worker_.descriptor()) == SIGINT) {
            if (!flags_->shouldStop && echoesInterrupt())
                say("\n");
            if (flags_->shouldStop.exchange(true) || !flags_->isStepping) {
                remark("interrupted");
                return std::nullopt;
            }
        } else if (auto [state, answer] = worker_.receive(); state == Answered) {
            return answer;
        } else if (state == Died) {
            reportEnding(worker_.child().wait());
            return std::nullopt;
        }
    }
}

std::optional<uint64_t> StepperProcess::make(const Move& move, const std::function<void(const std::string&)>& show) {
    flags_->shouldStop = false;
    isAlive_ = false;
    worker_.send({reinterpret_cast<const char*>(&move), sizeof move});
    std::optional<std::string> answer = awaitAnswer();
    if (!answer) {
        worker_.child().signal(SIGKILL);
        return std::nullopt;
    }
    isAlive_ = true;
    std::vector<std::string> fields = unpackRecord(*answer).value();
    show(fields.at(1));
    if (!fields.at(2).empty())
        remark(fields[2]);
    return parseCount(fields[0], jobs::unlimited);
}

} // namespace lazuli::repl
