// Decides which jobs run. There are a few lanes for quick jobs, where each begins, and as many for slow ones. A job
// that has proved slow changes lanes or, if none is free, gives way and starts afresh later: it has no effects.
#pragma once

#include "server/parking.h"

#include <list>

namespace lazuli::server {

class Scheduler {
public:
    Scheduler(event_base* loop, const Caps& caps);

    // The client is answered, unless the scheduler is destroyed first. The job is dropped if the client goes.
    void submit(std::string name, std::string request, Client client);

private:
    enum class Pace { Quick, Slow };

    struct Job {
        std::string name, request;
        Client client;
        std::optional<StepWanted> stepWanted;
        Pace pace = Pace::Quick;
        bool givingWay = false;
        std::unique_ptr<Child> child; // none while it waits
    };
    using Place = std::list<Job>::iterator;

    bool hasFreeLane(Pace pace) const;
    void fillLanes();
    void start(Place job);
    void supervise();
    void dropAbandoned();
    void onReply(Place job, const Reply& reply);
    void finish(Place job, const Reply& reply);

    event_base* loop_;
    Caps caps_;
    size_t lanes_;
    Parking parking_;
    std::list<Job> jobs_; // in order of arrival
    std::optional<Watch> ticks_;
};

} // namespace lazuli::server
