// The stepper of one program, in a child process that stays for as long as that program is being stepped.
#pragma once

#include "jobs/stepper.h"
#include "jobs/workspace.h"
#include "os/process.h"
#include "os/shared.h"

#include <atomic>

namespace lazuli::repl {

// A program, and the rules under which it is stepped.
struct Subject {
    std::shared_ptr<const jobs::Expression> program;
    jobs::Settings settings;
    jobs::Path focus;
};

class StepperProcess {
public:
    // It travels as it lies in memory.
    struct Move {
        uint64_t to;          // `unlimited` finishes
        uint64_t from;        // the last stop, which an interrupt or a failure does not go back behind
        uint64_t stepsBefore; // of the programs that this one came from
        size_t limit;         // the bytes of a value that are shown
        size_t width;
        bool coloured;
        bool whole = false; // only the text of the program is wanted, with the definitions that it needs
    };
    struct Result {
        std::optional<uint64_t> reached;
        std::string text;
    };

    StepperProcess(const Subject& subject, const Sources& sources);

    // Says on standard error what went wrong, if anything did, once `show` has had the text.
    std::optional<uint64_t> make(const Move& move, const std::function<void(const std::string&)>& show);

    // Ctrl-C stops it at the next step. If it is taking none, or at a second Ctrl-C, it is killed.
    bool isAlive() const { return isAlive_; }

private:
    struct Flags {
        std::atomic<bool> isStepping, shouldStop;
    };

    std::string answer(std::string_view request);
    void perform(const Move& move, Result& result, std::string& complaint);
    std::optional<std::string> awaitAnswer();

    Subject subject_;
    const Sources& sources_;
    os::Shared<Flags> flags_;
    std::optional<jobs::Stepper> stepper_; // in the child
    bool isAlive_ = true;
    os::Worker worker_;
};

} // namespace lazuli::repl
