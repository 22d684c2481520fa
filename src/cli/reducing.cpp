#include "cli/reducing.h"

#include "cli/input.h"
#include "cli/json.h"
#include "cli/progress_line.h"
#include "driver/plain_value.h"
#include "driver/stepping.h"
#include "os/console.h"
#include "os/interrupts.h"
#include "support/failure.h"
#include "support/text.h"

#include <fmt/core.h>

#include <algorithm>

namespace lazuli::cli {
namespace {

using terms::Outcome;
using Ending = Outcome::Ending;
using runtime::Done;
using runtime::Failed;
using runtime::Interrupted;
using runtime::Rejected;

// One program on its way through a command.
class Job {
public:
    // `line` is where the program stands in a file that is taken line by line.
    Job(core::Program program, Input& input, const Request& request, std::optional<uint32_t> line = {})
        : input_(input), request_(request), line_(line), limits_(request.limits),
          reduction_(std::move(program), input.sources(), request.reduction) {
        for (Symbol name : {request.reduction.rules.watched, request.reduction.rules.skipped})
            if (!name.empty() && !line)
                driver::requireFunction(reduction_, name);
    }

    int reduce() {
        Outcome outcome;
        bool interrupted = false;
        {
            std::optional<os::StopRequest> stop;
            if (countsSteps())
                stop.emplace();
            limits_.goOn = [&](uint64_t steps) { return showProgress(steps), !(stop && stop->made()); };
            outcome = withProgress([&] { return reduction_.run(limits_); });
            interrupted = stop && stop->made();
        }
        std::string text = withProgress([&] { return print(outcome, false).text; }, "printing");
        if (request_.json)
            write(outcomeAsJson(outcome, text, request_, input_, line_));
        else if (outcome.ending != Ending::Failed || line_)
            writeLine(text);
        int status = conclude(outcome);
        return interrupted ? Interrupted : status;
    }

    int step() {
        os::StopRequest stop;
        limits_.goOn = [&](uint64_t steps) { return showProgress(steps), !stop.made(); };
        driver::Stepper stepper(reduction_, request_.frontend.notation, limits_);
        bool coloured = os::resultsMayBeColoured();
        while (hasReader_ && withProgress([&] { return stepper.advance(); })) {
            terms::Printed printed = print(stepper.outcome(), coloured || request_.json);
            if (stepper.outcome().ending == Ending::Failed)
                break;
            if (request_.json)
                write(stepAsJson(stepper, printed, input_.sources()));
            else
                writeLine(heading(stepper, coloured) + driver::highlighted(printed));
        }
        if (request_.json && stepper.outcome().ending == Ending::Failed)
            write(stepAsJson(stepper, {}, input_.sources()));
        return conclude(stepper.outcome());
    }

    int run() {
        if (request_.io)
            return reduction_.runWithIo(*request_.io, input_.embeddedInput(), request_.running);
        Outcome outcome = reduction_.run(limits_);
        std::string shown = request_.running.show ? print(outcome, false).text : "";
        if (outcome.ending == Ending::Failed)
            reportFailure(outcome);
        else if (request_.running.show)
            writeLine(shown);
        else
            driver::writePlainValue(outcome, os::printResult);
        reportStatistics(outcome);
        return outcome.ending == Ending::Failed ? Failed : Done;
    }

    bool hasReader() const { return hasReader_; }

private:
    bool countsSteps() const { return request_.reduction.rules.count != core::Count::None; }

    template <typename Work>
    std::invoke_result_t<Work> withProgress(const Work& work, const char* activity = "reducing") {
        ProgressLine progress(activity);
        progress_ = &progress;
        return work();
    }
    void showProgress(uint64_t steps) {
        if (countsSteps())
            progress_->update("reducing: " + counted(steps, "step"));
    }

    // A program that is too large to print has run out of memory like any other, and the outcome becomes a failure.
    terms::Printed print(Outcome& outcome, bool marksRedex) const {
        if (outcome.ending == Ending::Failed)
            return {};
        terms::PrintOptions options = request_.printing;
        options.marked = marksRedex ? outcome.redex : nullptr;
        try {
            return driver::printOutcome(outcome, reduction_, options);
        } catch (const Failure& failure) {
            if (options.format == terms::Format::Blc) // the term has no such form
                throw;
            outcome.ending = Ending::Failed;
            outcome.failure = failure.what();
            return {};
        }
    }

    void write(std::string_view text) { hasReader_ = hasReader_ && os::printResult(text); }
    void writeLine(std::string_view text) {
        write(text);
        write("\n");
    }

    // A comment, so that what lies between two of them is a program.
    std::string heading(driver::Stepper& stepper, bool coloured) const {
        uint64_t first = stepper.firstStep();
        uint64_t last = stepper.outcome().steps;
        if (first == 0)
            return {};
        std::string text = first == last ? fmt::format("-- step {}: {}", first, stepper.rule())
                                         : fmt::format("-- steps {} to {}: {}, ...", first, last,
                                                       request_.reduction.rules.skipped.text());
        return (coloured ? driver::asComment(text) : text) + '\n';
    }

    int conclude(const Outcome& outcome) const {
        if (!hasReader_)
            return Done;
        if (outcome.ending == Ending::Failed)
            reportFailure(outcome);
        if (outcome.ending != Ending::Failed || line_)
            fmt::print(stderr, "{}{}\n", line_ ? fmt::format("{}:{}: ", input_.file().path, *line_) : "",
                       describe(outcome));
        reportStatistics(outcome);
        return outcome.ending == Ending::Failed ? Failed : outcome.ending == Ending::Interrupted ? Interrupted : Done;
    }

    std::string describe(const Outcome& outcome) const {
        std::string after =
            countsSteps() ? fmt::format(" after {} step{}", outcome.steps, outcome.steps == 1 ? "" : "s") : "";
        switch (outcome.ending) {
        case Ending::Normal: return (request_.reduction.focus.empty() ? "normal form" : "normal form in focus") + after;
        case Ending::Budget: return "stopped" + after;
        case Ending::Watched:
            return fmt::format("stopped{}, before call {} of {}", after, limits_.watchedCall,
                               request_.reduction.rules.watched.text());
        case Ending::Interrupted: return "interrupted" + after + (outcome.size ? "; that is the size so far" : "");
        case Ending::Failed: break;
        }
        return "failed" + after;
    }

    void reportFailure(const Outcome& outcome) const {
        fmt::print(stderr, "{}\n", driver::describeFailure(outcome, input_.sources()));
    }

    void reportStatistics(const Outcome& outcome) const {
        if (request_.running.stats)
            fmt::print(stderr, "{}{}", countsSteps() ? fmt::format("steps: {}\n", outcome.steps) : "",
                       reduction_.statistics());
    }

    Input& input_;
    const Request& request_;
    std::optional<uint32_t> line_;
    terms::Limits limits_;
    driver::Reduction reduction_;
    ProgressLine* progress_ = nullptr; // valid within `withProgress`
    bool hasReader_ = true;
};

int perform(int (Job::*command)(), const Request& request) {
    Input input(request);
    if (std::optional<core::Program> program = input.lowerProgramAndReport())
        return (Job(std::move(*program), input, request).*command)();
    if (request.json)
        os::printResult(rejectionAsJson(input, {}));
    return Rejected;
}

// A line without a result gives an empty one, so that the others keep their places. The status is the worst.
int reduceEachLine(const Request& request) {
    Input input(request);
    int status = Done;
    while (std::optional<uint32_t> line = input.takeNextLine()) {
        try {
            if (std::optional<core::Program> program = input.lowerProgramAndReport()) {
                Job job(std::move(*program), input, request, line);
                status = std::max(status, job.reduce());
                if (status == Interrupted || !job.hasReader())
                    break;
                continue;
            }
        } catch (const Failure& failure) {
            fmt::print(stderr, "{}:{}: error: {}\n", input.file().path, *line, failure.what());
        }
        status = Rejected;
        if (!os::printResult(request.json ? rejectionAsJson(input, line) : "\n"))
            break;
    }
    return status;
}

} // namespace

int reduce(const Request& request) {
    return request.eachLine ? reduceEachLine(request) : perform(&Job::reduce, request);
}

int step(const Request& request) {
    return perform(&Job::step, request);
}

int runByReducing(const Request& request) {
    return perform(&Job::run, request);
}

} // namespace lazuli::cli
