#include "server/child.h"

#include "os/threads.h"
#include "server/confinement.h"
#include "server/jobs/jobs.h"
#include "support/failure.h"
#include "support/size.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <utility>

namespace lazuli::server {
namespace {

constexpr int answerDescriptor = 3;
constexpr size_t longestComplaint = 500;

// A heap and a stack at their limits, and room for the compiler.
size_t mostMemory(const Caps& caps) {
    return 2 * caps.heap + (size_t(256) << 20);
}

// JSON may spell a byte of output with six.
size_t longestAnswer(const Caps& caps) {
    return 6 * caps.output + (size_t(16) << 20);
}

// The runtime reserves far more address space than it touches, so no `rlimit` can bound its memory.
size_t residentBytes(pid_t process) {
    size_t pages = 0;
    if (FILE* usage = fopen(fmt::format("/proc/{}/statm", process).c_str(), "re")) {
        if (fscanf(usage, "%*u %zu", &pages) != 1)
            pages = 0;
        fclose(usage);
    }
    return pages * getpagesize();
}

void leaveServer(pid_t server, int answer, int complaints) {
    for (int number : {SIGINT, SIGTERM, SIGHUP})
        if (signal(number, SIG_DFL) == SIG_IGN)
            signal(number, SIG_IGN);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (getppid() != server)
        _exit(1);
    int nothing = open("/dev/null", O_RDWR);
    if (dup2(complaints, STDERR_FILENO) < 0 || dup2(nothing, STDIN_FILENO) < 0 || dup2(nothing, STDOUT_FILENO) < 0 ||
        dup2(answer, answerDescriptor) < 0)
        throw Failure(fmt::format("cannot start the job: {}", strerror(errno)));
}

bool send(std::string_view answer) {
    while (!answer.empty()) {
        ssize_t count = write(answerDescriptor, answer.data(), answer.size());
        if (count < 0 && errno != EINTR)
            return false;
        answer.remove_prefix(std::max<ssize_t>(count, 0));
    }
    return true;
}

} // namespace

Child::Child(event_base* loop, std::string_view job, std::string_view request, const Caps& caps,
             std::function<void(Reply)> onEnd)
    : caps_(caps), onEnd_(std::move(onEnd)) {
    pid_t server = getpid();
    int ends[2] = {-1, -1};
    id_ = pipe(ends) == 0 ? fork() : -1;
    if (id_ == 0) {
        try {
            leaveServer(server, ends[1], complaints_.descriptor());
            confine(answerDescriptor);
            os::onDeepStack([&] { _exit(send(performJob(job, request, caps)) ? 0 : 1); });
        } catch (const std::exception& fault) {
            fputs(fault.what(), stderr);
        }
        _exit(1);
    }
    int error = errno;
    close(ends[1]);
    if (id_ < 0) {
        close(ends[0]);
        throw Failure(fmt::format("cannot start a process for the job: {}", strerror(error)));
    }
    pipe_ = ends[0];
    readable_.emplace(loop, pipe_, EV_READ, [this] { readAnswer(); });
}

Child::~Child() {
    readable_.reset();
    close(pipe_);
    if (id_)
        reap();
}

double Child::seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

void Child::enforceCaps() {
    if (seconds() > caps_.seconds)
        stop(fmt::format("out of time: stopped after {} second{} (see --seconds)", caps_.seconds,
                         caps_.seconds == 1 ? "" : "s"));
    else if (residentBytes(id_) > mostMemory(caps_))
        stop(fmt::format("out of memory: the compiler and the program together need more than {} (see --max-heap)",
                         SizeText(mostMemory(caps_)).text));
}

bool Child::stop(std::string reason) {
    if (stoppedFor_)
        return false;
    stoppedFor_ = std::move(reason);
    kill(id_, SIGKILL);
    return true;
}

void Child::readAnswer() {
    char bytes[1 << 16];
    ssize_t count = read(pipe_, bytes, sizeof bytes);
    if (count == 0)
        return std::exchange(onEnd_, nullptr)(replyAfter(reap()));
    answer_.append(bytes, std::max<ssize_t>(count, 0));
    if (answer_.size() > longestAnswer(caps_))
        stop(fmt::format("too much to show: the answer is longer than {} (see --max-output)",
                         SizeText(longestAnswer(caps_)).text));
}

// A process that is already on its way out keeps its status.
int Child::reap() {
    kill(id_, SIGKILL);
    int status = 0;
    while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return status;
}

Reply Child::replyAfter(int status) {
    if (stoppedFor_)
        return {200, refusal(*stoppedFor_)};
    if (status == 0 && !answer_.empty())
        return {200, std::move(answer_)};
    std::string ending =
        WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : fmt::format("status {}", WEXITSTATUS(status));
    std::string complaint = complaints_.text(longestComplaint);
    return {500, refusal(fmt::format("the job ended without an answer ({}){}{}", ending, complaint.empty() ? "" : ": ",
                                     complaint))};
}

} // namespace lazuli::server
