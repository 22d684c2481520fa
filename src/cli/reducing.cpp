#include "cli/reducing.h"

#include "cli/input.h"
#include "cli/progress_line.h"
#include "jobs/json.h"
#include "jobs/stepper.h"
#include "os/console.h"
#include "os/interrupts.h"
#include "support/highlight.h"
#include "support/text.h"

#include <fmt/format.h>

namespace lazuli::cli {
namespace {

using jobs::Ending, jobs::Stop;

// One program on its way through a command.
class Job {
public:
    // `line` is where the program stands in a file that is taken line by line.
    Job(const Input& input, const Request& request, std::optional<uint32_t> line = {})
        : input_(input), request_(request), line_(line) {}

    int reduce(jobs::Program program) {
        jobs::Reduction reduction(std::move(program), input_.sources(), request_.settings, request_.reduction);
        prepare(reduction);
        Stop stop;
        bool interrupted = false;
        {
            std::optional<os::StopRequest> interrupt;
            if (countsSteps())
                interrupt.emplace();
            ProgressLine progress("reducing");
            stop = reduction.run(watched(progress, interrupt));
            interrupted = interrupt && interrupt->made();
        }
        std::string text = (ProgressLine("printing"), print(reduction, stop, false).text);
        bool isSize = request_.printing.format == jobs::Format::Size;
        if (request_.json)
            write(jobs::reducedAsJson({stop, text, isSize, countsSteps(), line_}, input_, flagAdvice));
        else if (!stop.failure || line_)
            write(text += '\n');
        int status = conclude(stop, reduction);
        return interrupted ? jobs::Interrupted : status;
    }

    int step(jobs::Program program) {
        jobs::Stepper stepper(std::move(program), input_.sources(), request_.settings, request_.reduction);
        prepare(stepper.reduction());
        std::optional<os::StopRequest> interrupt(std::in_place);
        bool coloured = os::resultsMayBeColoured();
        Stop stop;
        uint64_t first = 0; // of the steps that the last move took, or tried to
        auto asJson = [&](const jobs::Printed& printed) {
            auto rule = first > 0 ? std::optional(stepper.lastRule()) : std::nullopt;
            return stepAsJson(std::max(stop.steps, first), rule, stop, printed, input_.sources(), flagAdvice);
        };
        for (uint64_t moves = 0; hasReader_ && moves <= request_.goal.steps; ++moves) {
            first = moves == 0 ? 0 : stop.steps + 1;
            bool moved = false;
            {
                ProgressLine progress("reducing");
                stepper.bounds = watched(progress, interrupt);
                moved = stepper.advance();
            }
            stop = stepper.failed().value_or(stepper.stop());
            jobs::Printed printed =
                moved ? print(stepper.reduction(), stop, coloured || request_.json) : jobs::Printed();
            if (!moved || stop.failure)
                break;
            if (request_.json)
                write(asJson(printed));
            else
                write(heading(first, stepper, coloured) + underlined(printed.text, printed.markBegin, printed.markEnd) +
                      '\n');
        }
        if (request_.json && stop.failure)
            write(asJson({}));
        return conclude(stop, stepper.reduction());
    }

    bool hasReader() const { return hasReader_; }

private:
    bool countsSteps() const { return request_.settings.count != jobs::Count::None; }

    // So far Ctrl-C ends the process, since there is no next step to stop at.
    void prepare(jobs::Reduction& reduction) const {
        if (!line_)
            reduction.requireFunctions();
        ProgressLine progress("compiling");
        reduction.prepare();
    }

    jobs::Goal watched(ProgressLine& progress, const std::optional<os::StopRequest>& interrupt) const {
        jobs::Goal goal = request_.goal;
        goal.goOn = [&, this](uint64_t steps) {
            if (countsSteps())
                progress.update("reducing: " + counted(steps, "step"));
            return !(interrupt && interrupt->made());
        };
        return goal;
    }

    // A program that is too large to print has run out of memory like any other, and the stop becomes a failure.
    jobs::Printed print(jobs::Reduction& reduction, Stop& stop, bool marksRedex) const {
        try {
            return stop.failure ? jobs::Printed() : reduction.print(request_.printing, marksRedex);
        } catch (const Failure& failure) {
            if (request_.printing.format == jobs::Format::Blc) // the term has no such form
                throw;
            stop.ending = Ending::Failed;
            stop.failure = jobs::problemOf(failure);
            return {};
        }
    }

    void write(std::string_view text) { hasReader_ = hasReader_ && os::printResult(text); }

    // A comment, so that what lies between two of them is a program.
    std::string heading(uint64_t first, jobs::Stepper& stepper, bool coloured) const {
        uint64_t last = stepper.stop().steps;
        if (first == 0)
            return {};
        std::string text =
            first == last ? fmt::format("-- step {}: {}", first, stepper.lastRule())
                          : fmt::format("-- steps {} to {}: {}, ...", first, last, request_.reduction.skipped.text());
        return (coloured ? asComment(text) : text) + '\n';
    }

    int conclude(const Stop& stop, const jobs::Reduction& reduction) const {
        if (!hasReader_)
            return jobs::Done;
        std::string remarks = stop.failure ? describe(*stop.failure, flagAdvice) + '\n' : "";
        if (!stop.failure || line_)
            remarks += (line_ ? fmt::format("{}:{}: ", input_.file().path, *line_) : "") + summary(stop) + '\n';
        if (request_.stats)
            remarks += (countsSteps() ? fmt::format("steps: {}\n", stop.steps) : "") +
                       jobs::describeMemory({.heap = reduction.heapStatistics(), .seconds = reduction.seconds()});
        os::printRemark(remarks);
        return stop.failure ? jobs::Failed : stop.ending == Ending::Interrupted ? jobs::Interrupted : jobs::Done;
    }

    std::string summary(const Stop& stop) const {
        std::string after =
            countsSteps() ? fmt::format(" after {} step{}", stop.steps, stop.steps == 1 ? "" : "s") : "";
        switch (stop.ending) {
        case Ending::Normal: return (request_.reduction.focus.empty() ? "normal form" : "normal form in focus") + after;
        case Ending::Budget: return "stopped" + after;
        case Ending::Watched:
            return fmt::format("stopped{}, before call {} of {}", after, request_.goal.watchedCall,
                               request_.reduction.watched.text());
        case Ending::Interrupted:
            return "interrupted" + after + (stop.isOnlyCounted ? "; that is the size so far" : "");
        case Ending::Failed: break;
        }
        return "failed" + after;
    }

    const Input& input_;
    const Request& request_;
    std::optional<uint32_t> line_;
    bool hasReader_ = true;
};

int perform(int (Job::*command)(jobs::Program), const Request& request) {
    Input input(request);
    if (std::optional<jobs::Program> program = input.lowerProgramAndReport())
        return (Job(input, request).*command)(std::move(*program));
    if (request.json)
        os::printResult(jobs::rejectionAsJson(input, {}));
    return jobs::Rejected;
}

// A line without a result gives an empty one, so that the others keep their places. The status is the worst.
int reduceEachLine(const Request& request) {
    Input input(request);
    int status = jobs::Done;
    while (std::optional<uint32_t> line = input.takeNextLine()) {
        try {
            if (std::optional<jobs::Program> program = input.lowerProgramAndReport()) {
                Job job(input, request, line);
                status = std::max(status, job.reduce(std::move(*program)));
                if (status == jobs::Interrupted || !job.hasReader())
                    break;
                continue;
            }
        } catch (const Failure& failure) {
            os::printRemark(
                fmt::format("{}:{}: {}\n", input.file().path, *line, describe(jobs::problemOf(failure), flagAdvice)));
        }
        status = jobs::Rejected;
        if (!os::printResult(request.json ? jobs::rejectionAsJson(input, line) : "\n"))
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

} // namespace lazuli::cli
