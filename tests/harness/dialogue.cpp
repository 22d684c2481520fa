#include "harness/dialogue.h"

#include <fcntl.h>
#include <poll.h>
#include <pty.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <system_error>
#include <utility>

namespace lazuli::test {
namespace {

void insist(bool succeeded, const char* call) {
    if (!succeeded)
        throw std::system_error(errno, std::generic_category(), call);
}

} // namespace

Dialogue::Dialogue(const Command& command, Channel channel)
    : channel_(channel), deadline_(std::chrono::steady_clock::now() + command.timeout) {
    std::signal(SIGPIPE, SIG_IGN);
    // In each, the end to read and the end to write.
    std::array<int, 2> in{}, out{};
    if (channel == Channel::Pipe) {
        insist(pipe(in.data()) == 0 && pipe(out.data()) == 0, "pipe");
    } else {
        insist(openpty(&in[1], &in[0], nullptr, nullptr, nullptr) == 0, "openpty");
        out = {dup(in[1]), dup(in[0])};
    }
    for (int descriptor : {in[0], in[1], out[0], out[1]})
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    keyboard_ = in[1];
    screen_ = out[0];
    process_.emplace(command, in[0], out[1], out[1]);
    close(in[0]);
    close(out[1]);
}

Dialogue::~Dialogue() {
    close(keyboard_);
    close(screen_);
}

bool Dialogue::readMore() {
    auto left = std::chrono::ceil<std::chrono::milliseconds>(deadline_ - std::chrono::steady_clock::now()).count();
    pollfd wanted = {screen_, POLLIN, 0};
    std::array<char, 4096> buffer;
    ssize_t count = left > 0 && poll(&wanted, 1, left) > 0 ? read(screen_, buffer.data(), buffer.size()) : 0;
    for (char byte : std::string_view(buffer.data(), std::max<ssize_t>(count, 0))) {
        if (byte == '\n' && transcript_.ends_with('\r'))
            transcript_.pop_back();
        transcript_ += byte;
    }
    return count > 0;
}

bool Dialogue::hears(std::string_view text) {
    while (transcript_.find(text, heard_) == std::string::npos)
        if (!readMore())
            return false;
    heard_ = transcript_.find(text, heard_) + text.size();
    return true;
}

void Dialogue::say(std::string_view text) const {
    insist(write(keyboard_, text.data(), text.size()) == ssize_t(text.size()), "write");
}

void Dialogue::endInput() {
    if (channel_ == Channel::Terminal)
        say("\x04");
    else
        close(std::exchange(keyboard_, -1));
}

std::optional<int> Dialogue::finish() {
    while (readMore()) {
    }
    return process_->wait(deadline_);
}

bool Dialogue::readsByLine() const {
    termios mode = {};
    insist(tcgetattr(keyboard_, &mode) == 0, "tcgetattr");
    return (mode.c_lflag & ICANON) && (mode.c_lflag & ECHO);
}

} // namespace lazuli::test
