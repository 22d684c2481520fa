// Other processes: a function in a copy of this one, a command, and a copy that stays to answer requests. Whatever
// cannot start one throws a Failure.
#pragma once

#include "os/descriptor.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace lazuli::os {

struct Ending {
    int status = 0; // what it exited with
    int signal = 0; // or else what killed it

    bool succeeded() const { return status == 0 && signal == 0; }
    // "status 3", or the system's words for the signal.
    std::string describe() const;

    bool operator==(const Ending&) const = default;
};

// A copy of this process, which does some work and exits with the result. It is killed when this object goes, or the
// thread that made it. Its ending is known even if SIGCHLD is ignored.
class Child {
public:
    // If `work` throws, the exception's message goes to standard error and the status is 1.
    explicit Child(const std::function<int()>& work);
    ~Child();
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;

    // Does nothing once it has been waited for.
    void signal(int number) const;
    // May be asked again.
    Ending wait();
    // Polls as readable once it has ended. The first call must come before `wait`.
    int descriptor();
    // The memory that it has touched and still holds.
    size_t residentBytes() const;

private:
    int id_;
    Descriptor handle_;
    std::optional<Ending> ending_;
};

// Each runs a program that is found on PATH, and waits for it. The Failure holds only the system's reason.
//
// All that this one prints goes to the file `log`.
Ending runCommand(const std::vector<std::string>& words, const std::string& log);
// This one prints where we do, and reads our input only if that is a terminal.
Ending runOnTerminal(const std::vector<std::string>& words);

// A Child that answers any number of requests, one at a time, all on one deep stack.
class Worker {
public:
    using Answerer = std::function<std::string(std::string_view request)>;

    // Both functions run in the child. `prepare` comes first, and may close any descriptor but the one it is given.
    explicit Worker(const Answerer& answer, const std::function<void(int channel)>& prepare = {});

    // The last request must have been answered. If the worker has died, `receive` will say so.
    void send(std::string_view request);
    // The same without waiting. Until one of them gives true, call `sendMore` whenever `descriptor` polls as writable.
    bool beginSending(std::string_view request);
    bool sendMore();

    struct Receipt {
        enum class State : uint8_t { NotYet, Answered, Died };

        State state;
        std::string answer;
    };
    // Never waits. It is worth calling whenever `descriptor` polls as readable.
    Receipt receive();
    // Waits, but no longer than this.
    Receipt receiveWithin(double seconds);
    int descriptor() const { return channel_.number(); }
    // The length of the answer that is arriving, or 0 until that is known.
    size_t announcedBytes() const;

    Child& child() { return *child_; }

private:
    Descriptor channel_;
    std::optional<Child> child_;
    std::string outgoing_;
    size_t sent_ = 0;
    std::string arrived_;
};

} // namespace lazuli::os
