#include "os/process.h"

#include "os/threads.h"
#include "support/failure.h"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <csignal>
#include <cstring>
#include <mutex>

namespace lazuli::os {
namespace {

[[noreturn]] void failToStart(int error) {
    throw Failure(std::string("cannot start a process: ") + strerror(error));
}

// A process that ignores SIGCHLD is not told how its children ended. So that wish is put off while we have any.
class Family {
public:
    pid_t fork() {
        std::lock_guard lock(mutex_);
        if (children_++ == 0)
            keepEndings();
        pid_t id = ::fork();
        if (id == 0) {
            children_ = 0;
        } else if (int error = errno; id < 0) {
            forgetOne();
            failToStart(error);
        }
        return id;
    }

    Ending wait(pid_t id) {
        int how = W_EXITCODE(255, 0); // stands if another part of the process has taken the real one
        while (waitpid(id, &how, 0) < 0 && errno == EINTR) {
        }
        std::lock_guard lock(mutex_);
        forgetOne();
        return WIFSIGNALED(how) ? Ending{.signal = WTERMSIG(how)} : Ending{.status = WEXITSTATUS(how)};
    }

private:
    void keepEndings() {
        struct sigaction action = {};
        sigaction(SIGCHLD, nullptr, &action);
        putOff_.reset();
        if (action.sa_handler != SIG_IGN && !(action.sa_flags & SA_NOCLDWAIT))
            return;
        putOff_ = action;
        action.sa_flags &= ~SA_NOCLDWAIT;
        if (action.sa_handler == SIG_IGN)
            action.sa_handler = SIG_DFL;
        sigaction(SIGCHLD, &action, nullptr);
    }

    void forgetOne() {
        if (--children_ == 0 && putOff_)
            sigaction(SIGCHLD, &*putOff_, nullptr);
    }

    std::mutex mutex_;
    size_t children_ = 0;
    std::optional<struct sigaction> putOff_;
};

Family family;

[[noreturn]] void beChild(pid_t parent, const std::function<int()>& work) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int status = 1;
    try {
        if (getppid() == parent) // or else it died too soon to be missed
            status = work();
    } catch (const std::exception& fault) {
        fputs(fault.what(), stderr);
    } catch (...) {
        fputs("an unknown exception", stderr); // which must not unwind into the parent's frames
    }
    fflush(nullptr);
    _exit(status);
}

std::pair<Descriptor, Descriptor> makeChannel() {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        failToStart(errno);
    return {Descriptor(ends[0]), Descriptor(ends[1])};
}

bool openAs(int descriptor, const char* path, int flags) {
    int opened = open(path, flags, 0600);
    return opened == descriptor || (opened >= 0 && dup2(opened, descriptor) >= 0 && close(opened) == 0);
}

Ending execute(std::vector<std::string> words, const std::function<bool()>& redirect) {
    std::vector<char*> arguments(words.size() + 1);
    for (size_t i = 0; i < words.size(); ++i)
        arguments[i] = words[i].data();
    auto [ours, theirs] = makeChannel();
    Child child([&] {
        int report = fcntl(theirs.number(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1); // out of the way of `redirect`
        sigset_t none;
        sigemptyset(&none);
        pthread_sigmask(SIG_SETMASK, &none, nullptr);
        if (redirect())
            execvp(arguments[0], arguments.data());
        int error = errno;
        return writeAll(report, {reinterpret_cast<const char*>(&error), sizeof error});
    });
    Ending ending = child.wait();
    if (int error = 0; recv(ours.number(), &error, sizeof error, MSG_DONTWAIT) > 0)
        throw Failure(strerror(error));
    return ending;
}

// A message between a worker and its parent is its length and then its bytes.
using Length = uint64_t;

std::string framed(std::string_view message) {
    Length length = message.size();
    return std::string(reinterpret_cast<const char*>(&length), sizeof length).append(message);
}

std::optional<Length> lengthAnnouncedBy(std::string_view arrived) {
    if (arrived.size() < sizeof(Length))
        return std::nullopt;
    Length length = 0;
    memcpy(&length, arrived.data(), sizeof length);
    return length;
}

// Reads once. Nothing follows a message until it has been answered, so this cannot read too far.
Worker::Receipt readMessage(std::string& arrived, const std::function<ssize_t(char*, size_t)>& readSome) {
    using enum Worker::Receipt::State;
    char bytes[1 << 16];
    ssize_t count = readSome(bytes, sizeof bytes);
    if (count <= 0)
        return {count < 0 && (errno == EAGAIN || errno == EINTR) ? NotYet : Died};
    arrived.append(bytes, count);
    std::optional<Length> length = lengthAnnouncedBy(arrived);
    if (!length || arrived.size() - sizeof(Length) < *length)
        return {NotYet};
    return {Answered, std::exchange(arrived, {}).substr(sizeof(Length), *length)};
}

// It only reads and writes, which even a confined process may do.
void answerRequests(int channel, const Worker::Answerer& answer) {
    using enum Worker::Receipt::State;
    for (std::string arrived;;) {
        auto [state, request] = readMessage(arrived, [&](char* to, size_t most) { return read(channel, to, most); });
        if (state == Died || (state == Answered && writeAll(channel, framed(answer(request))) != 0))
            return;
    }
}

} // namespace

std::string Ending::describe() const {
    return signal != 0 ? strsignal(signal) : fmt::format("status {}", status);
}

Child::Child(const std::function<int()>& work) {
    fflush(nullptr); // or both would write what is buffered
    pid_t parent = getpid();
    id_ = family.fork();
    if (id_ == 0)
        beChild(parent, work);
}

Child::~Child() {
    signal(SIGKILL);
    wait();
}

void Child::signal(int number) const {
    if (!ending_)
        kill(id_, number);
}

Ending Child::wait() {
    if (!ending_)
        ending_ = family.wait(id_);
    return *ending_;
}

int Child::descriptor() {
    if (!handle_)
        handle_ = Descriptor(int(syscall(SYS_pidfd_open, id_, 0)));
    if (!handle_)
        throw Failure(std::string("cannot watch a process: ") + strerror(errno));
    return handle_.number();
}

size_t Child::residentBytes() const {
    size_t pages = 0;
    if (FILE* usage = ending_ ? nullptr : fopen(fmt::format("/proc/{}/statm", id_).c_str(), "re")) {
        if (fscanf(usage, "%*u %zu", &pages) != 1)
            pages = 0;
        fclose(usage);
    }
    return pages * getpagesize();
}

Ending runCommand(const std::vector<std::string>& words, const std::string& log) {
    return execute(words, [&] {
        return openAs(STDOUT_FILENO, log.c_str(), O_WRONLY | O_CREAT | O_TRUNC) &&
               dup2(STDOUT_FILENO, STDERR_FILENO) >= 0;
    });
}

Ending runOnTerminal(const std::vector<std::string>& words) {
    return execute(words, [] { return isatty(STDIN_FILENO) || openAs(STDIN_FILENO, "/dev/null", O_RDONLY); });
}

Worker::Worker(const Answerer& answer, const std::function<void(int)>& prepare) {
    auto [ours, theirs] = makeChannel();
    child_.emplace([&] {
        ours = Descriptor();
        if (prepare)
            prepare(theirs.number());
        onDeepStack([&] { answerRequests(theirs.number(), answer); });
        return 0;
    });
    channel_ = std::move(ours);
}

void Worker::send(std::string_view request) {
    for (bool done = beginSending(request); !done; done = sendMore()) {
        pollfd room = {descriptor(), POLLOUT, 0};
        poll(&room, 1, -1);
    }
}

bool Worker::beginSending(std::string_view request) {
    outgoing_ = framed(request);
    sent_ = 0;
    return sendMore();
}

bool Worker::sendMore() {
    ssize_t count = ::send(descriptor(), &outgoing_[sent_], outgoing_.size() - sent_, MSG_DONTWAIT | MSG_NOSIGNAL);
    if (count < 0)
        return errno != EAGAIN && errno != EINTR;
    sent_ += count;
    return sent_ == outgoing_.size();
}

Worker::Receipt Worker::receive() {
    return readMessage(arrived_, [&](char* to, size_t most) { return recv(descriptor(), to, most, MSG_DONTWAIT); });
}

Worker::Receipt Worker::receiveWithin(double seconds) {
    auto began = std::chrono::steady_clock::now();
    while (true) {
        double left = seconds - std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
        if (!awaitDescriptor(descriptor(), POLLIN, int(std::clamp(left * 1000, 0.0, double(INT_MAX)))))
            return {Receipt::State::NotYet};
        if (Receipt receipt = receive(); receipt.state != Receipt::State::NotYet)
            return receipt;
    }
}

size_t Worker::announcedBytes() const {
    return lengthAnnouncedBy(arrived_).value_or(0);
}

} // namespace lazuli::os
