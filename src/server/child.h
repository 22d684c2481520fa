#pragma once

#include "os/capture.h"
#include "server/caps.h"
#include "server/events.h"

#include <sys/types.h>

#include <chrono>
#include <optional>
#include <string>

namespace lazuli::server {

struct Reply {
    int status;
    std::string json;
};

// A confined process that performs one job. Destruction kills it and waits for it.
class Child {
public:
    // `onEnd` is called once the process has gone, and may destroy this. Throws a Failure if there can be no process.
    Child(event_base* loop, std::string_view job, std::string_view request, const Caps& caps,
          std::function<void(Reply)> onEnd);
    ~Child();

    double seconds() const;
    // To be called often: stops the process if it has taken too much time or memory.
    void enforceCaps();
    // Kills it without waiting. The reply will give the first reason; returns whether that is this one.
    bool stop(std::string reason);

private:
    void readAnswer();
    int reap();
    Reply replyAfter(int status);

    const Caps& caps_;
    std::function<void(Reply)> onEnd_;
    std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
    os::Capture complaints_; // its standard error
    pid_t id_ = 0;           // 0 once it has been waited for
    int pipe_ = -1;
    std::optional<Watch> readable_;
    std::string answer_;
    std::optional<std::string> stoppedFor_;
};

} // namespace lazuli::server
