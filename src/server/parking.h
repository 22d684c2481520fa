// A process that has shown a step of a program still holds that program's stepper, and can go on from there. So it is
// kept for a while, in case the next request is for the same program.
#pragma once

#include "server/child.h"

#include <list>

namespace lazuli::server {

// What a `step` request asks for.
struct StepWanted {
    std::string program; // a digest of all its fields but `step` and `width`
    uint64_t step = 0;
};

// Nothing for a request that is malformed, or too large to be worth reading outside its own process.
std::optional<StepWanted> stepWantedBy(std::string_view request);

class Parking {
public:
    Parking(event_base* loop, const Caps& caps) : loop_(loop), caps_(caps) {}

    // Those that have waited longest make room.
    void park(std::unique_ptr<Child> child, StepWanted last);
    // Of those that have the program, the one that is nearest to the step. May be null.
    std::unique_ptr<Child> take(const StepWanted& wanted);

private:
    struct Parked {
        std::unique_ptr<Child> child;
        StepWanted last;
    };

    void tidy();

    event_base* loop_;
    const Caps& caps_;
    std::list<Parked> parked_; // the latest first
    std::optional<Watch> ticks_;
};

} // namespace lazuli::server
