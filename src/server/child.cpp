#include "server/child.h"

#include "build/compiler.h"
#include "server/confinement.h"
#include "support/failure.h"
#include "support/size.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <utility>

namespace lazuli::server {
namespace {

using Clock = std::chrono::steady_clock;

constexpr size_t longestComplaint = 500;

// JSON may spell a byte of output with six.
size_t longestAnswer(const Caps& caps) {
    return 6 * caps.output + (size_t(16) << 20);
}

void leaveServer(int channel, int complaints) {
    for (int number : {SIGINT, SIGTERM, SIGHUP})
        if (signal(number, SIG_DFL) == SIG_IGN)
            signal(number, SIG_IGN);
    int nothing = open("/dev/null", O_RDWR);
    if (dup2(complaints, STDERR_FILENO) < 0 || dup2(nothing, STDIN_FILENO) < 0 || dup2(nothing, STDOUT_FILENO) < 0)
        throw Failure(fmt::format("cannot start the job: {}", strerror(errno)));
    confine(channel);
}

} // namespace

size_t mostMemory(const Caps& caps) {
    return 2 * caps.heap + (size_t(256) << 20);
}

Child::Child(event_base* loop, const std::string& job, Life life, const Caps& caps)
    : loop_(loop), life_(life), caps_(caps), api_(caps, &build::llvm()),
      worker_([&](std::string_view request) { return api_.perform(job, request); },
              [&](int channel) { leaveServer(channel, complaints_.descriptor()); }) {
    readable_.emplace(loop, worker_.descriptor(), EV_READ, [this] { onReadable(); });
}

void Child::ask(std::string_view request, std::function<void(Reply)> onReply) {
    since_ = Clock::now();
    onReply_ = std::move(onReply);
    if (!worker_.beginSending(request))
        writable_.emplace(loop_, worker_.descriptor(), EV_WRITE, [this] {
            if (worker_.sendMore())
                writable_.reset();
        });
}

double Child::seconds() const {
    return std::chrono::duration<double>(Clock::now() - since_).count();
}

void Child::enforceCaps() {
    if (seconds() > caps_.seconds)
        stop(fmt::format("out of time: stopped after {} second{}", caps_.seconds, caps_.seconds == 1 ? "" : "s"));
    else if (residentBytes() > mostMemory(caps_))
        stop(fmt::format("out of memory: the compiler and the program together need more than {}",
                         SizeText(mostMemory(caps_)).text));
}

bool Child::stop(const std::string& reason) {
    return kill(Reply{200, jobs::refusal(reason)});
}

bool Child::kill(std::optional<Reply> lastReply) {
    if (std::exchange(isKilled_, true))
        return false;
    lastReply_ = std::move(lastReply);
    worker_.child().signal(SIGKILL);
    return true;
}

void Child::onReadable() {
    using enum os::Worker::Receipt::State;
    auto [state, answer] = worker_.receive();
    if (state == Died || !onReply_) { // an idle process has nothing to say
        kill(std::nullopt);
        readable_.reset();
        if (onReply_)
            deliver(lastReply_ ? std::move(*lastReply_) : replyForDeath());
    } else if (std::max(worker_.announcedBytes(), answer.size()) > longestAnswer(caps_)) {
        stop(fmt::format("too much to show: the answer is longer than {}", SizeText(longestAnswer(caps_)).text));
    } else if (state == Answered && life_ == Life::ManyRequests && !isKilled_) {
        deliver({200, std::move(answer)});
    } else if (state == Answered) {
        kill(Reply{200, std::move(answer)});
    }
}

void Child::deliver(Reply reply) {
    since_ = Clock::now();
    std::exchange(onReply_, nullptr)(std::move(reply));
}

// A process that was already on its way out has kept its status.
Reply Child::replyForDeath() {
    std::string ending = worker_.child().wait().describe();
    std::string complaint = complaints_.text(longestComplaint);
    return {500, jobs::refusal(fmt::format("the job ended without an answer ({}){}{}", ending,
                                           complaint.empty() ? "" : ": ", complaint))};
}

} // namespace lazuli::server
