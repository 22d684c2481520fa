// A stopped program, which can go forward and back, be focused, and be edited.
//
// To focus, edit or change the strategy, the stop is printed and read back in as a new program, which the resume law
// allows.
#pragma once

#include "repl/work/settings.h"
#include "repl/work/stepper_process.h"

namespace lazuli::repl {

// Each move prints the program that it leads to. One that fails leaves the stop where it was.
class Stepping {
public:
    Stepping(std::shared_ptr<const jobs::Expression> program, jobs::Workspace& workspace, const Settings& settings);

    void forward(uint64_t steps);
    void back(uint64_t steps);
    // Leaves any focus.
    void finish();
    // An empty path is the whole program.
    void focus(jobs::Path path);
    void edit();

private:
    // The steps that were taken from one program, under one set of rules.
    struct Segment {
        Subject subject;
        uint64_t stepsBefore = 0;
        uint64_t steps = 0;
        bool startsWithEdit = false;
        std::unique_ptr<StepperProcess> process;
    };

    Notation notation() const { return segments_.front().subject.program->notation; }
    Segment nextSegment(std::shared_ptr<const jobs::Expression> program, jobs::Path focus) const;
    void add(Segment segment);
    StepperProcess& processOf(Segment& segment) const;
    std::shared_ptr<const jobs::Expression> readBack();
    bool prepare(jobs::Path focus);
    bool moveTo(Segment& segment, uint64_t steps);
    std::optional<std::string> wholeText();

    jobs::Workspace& workspace_;
    const Settings& settings_;
    std::vector<Segment> segments_; // only the last keeps its process
    std::optional<std::string> rejectedEdit_;
};

} // namespace lazuli::repl
