#include "server/scheduler.h"

#include "jobs/api.h"
#include "support/failure.h"

#include <algorithm>
#include <thread>
#include <utility>

namespace lazuli::server {
namespace {

constexpr double quickSeconds = 0.25;
constexpr size_t mostJobs = 256;
// In this time a process can touch some tens of megabytes.
constexpr timeval tick = {0, 10'000};

} // namespace

Scheduler::Scheduler(event_base* loop, const Caps& caps)
    : loop_(loop), caps_(caps), lanes_(std::clamp(std::thread::hardware_concurrency(), 2u, 4u)), parking_(loop, caps_) {
}

void Scheduler::submit(std::string name, std::string request, Client client) {
    if (jobs_.size() == mostJobs)
        return client.answer({503, jobs::refusal("the server is too busy; try again in a moment")});
    std::optional<StepWanted> stepWanted = name == "step" ? stepWantedBy(request) : std::nullopt;
    jobs_.push_back({std::move(name), std::move(request), client, std::move(stepWanted)});
    if (!ticks_)
        ticks_.emplace(loop_, tick, [this] { supervise(); });
    fillLanes();
}

bool Scheduler::hasFreeLane(Pace pace) const {
    return std::cmp_less(std::ranges::count_if(jobs_, [&](const Job& job) { return job.child && job.pace == pace; }),
                         lanes_);
}

void Scheduler::fillLanes() {
    for (auto next = jobs_.begin(); next != jobs_.end();)
        if (auto job = next++; !job->child && hasFreeLane(job->pace))
            start(job);
}

void Scheduler::start(Place job) {
    try {
        if (job->stepWanted)
            job->child = parking_.take(*job->stepWanted);
        Child::Life life = job->stepWanted ? Child::Life::ManyRequests : Child::Life::OneRequest;
        if (!job->child)
            job->child = std::make_unique<Child>(loop_, job->name, life, caps_);
        job->child->ask(job->request, [=, this](const Reply& reply) { onReply(job, reply); });
    } catch (const Failure& failure) {
        finish(job, {503, jobs::refusal(failure.what())});
    }
}

void Scheduler::supervise() {
    dropAbandoned();
    auto wantingLanes =
        std::ranges::count_if(jobs_, [](const Job& job) { return !job.child && job.pace == Pace::Quick; });
    for (Job& job : jobs_) {
        if (!job.child)
            continue;
        job.child->enforceCaps();
        if (job.pace == Pace::Slow || job.child->seconds() < quickSeconds)
            continue;
        if (!job.givingWay && hasFreeLane(Pace::Slow))
            job.pace = Pace::Slow;
        else if (wantingLanes-- > 0)
            job.givingWay |= job.child->stop("giving way");
    }
    fillLanes();
    if (jobs_.empty())
        ticks_.reset();
}

void Scheduler::dropAbandoned() {
    const char* reason = "the client closed its connection";
    for (auto next = jobs_.begin(); next != jobs_.end();) {
        auto job = next++;
        if (!job->client.hasGone())
            continue;
        job->givingWay = false;
        if (job->child)
            job->child->stop(reason);
        else
            finish(job, {200, jobs::refusal(reason)});
    }
}

void Scheduler::onReply(Place job, const Reply& reply) {
    if (job->stepWanted && job->child->isIdle())
        parking_.park(std::move(job->child), *job->stepWanted);
    job->child.reset();
    if (std::exchange(job->givingWay, false))
        job->pace = Pace::Slow;
    else
        finish(job, reply);
    fillLanes();
}

void Scheduler::finish(Place job, const Reply& reply) {
    job->client.answer(reply);
    jobs_.erase(job);
}

} // namespace lazuli::server
