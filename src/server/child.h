#pragma once

#include "os/capture.h"
#include "os/process.h"
#include "server/caps.h"
#include "server/client.h"
#include "server/events.h"

#include <chrono>

namespace lazuli::server {

// What a job's process may hold: a heap and a stack at their limits, and room for the compiler.
size_t mostMemory(const Caps& caps);

// A confined process that performs one kind of job, under the caps. Destruction kills it and waits for it.
class Child {
public:
    enum class Life : uint8_t { OneRequest, ManyRequests };

    // Throws a Failure if there can be no process.
    Child(event_base* loop, const std::string& job, Life life, const Caps& caps);

    // It must be idle. `onReply` may destroy this.
    void ask(std::string_view request, std::function<void(Reply)> onReply);
    // Whether it lives, and has no request in hand.
    bool isIdle() const { return !onReply_ && !isKilled_; }

    // Since it was last asked, or last replied.
    double seconds() const;
    size_t residentBytes() { return worker_.child().residentBytes(); }
    // To be called often: stops the process if its request has taken too much time or memory.
    void enforceCaps();
    // Kills it without waiting, unless that has been done. Returns whether the reply will give this reason.
    bool stop(const std::string& reason);

private:
    void onReadable();
    bool kill(std::optional<Reply> lastReply);
    void deliver(Reply reply);
    Reply replyForDeath();

    event_base* loop_;
    Life life_;
    const Caps& caps_;
    jobs::Api api_;          // used only in the process
    os::Capture complaints_; // its standard error
    os::Worker worker_;
    std::optional<Watch> readable_, writable_;
    std::chrono::steady_clock::time_point since_;
    std::function<void(Reply)> onReply_;
    bool isKilled_ = false;
    std::optional<Reply> lastReply_; // for when the process has gone, and its memory with it
};

} // namespace lazuli::server
