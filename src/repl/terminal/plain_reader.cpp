#include "repl/terminal/line_reader.h"
#include "repl/terminal/signals.h"
#include "support/failure.h"

#include <unistd.h>

#include <array>
#include <cstring>
#include <utility>

namespace lazuli::repl {
namespace {

constexpr size_t longestLine = size_t(64) << 20;

class PlainReader final : public LineReader {
public:
    Line read(const std::string&) override {
        SignalWatch signals;
        for (size_t searched = 0; !ended_ && unread().find('\n', searched) == std::string::npos;) {
            searched = unread().size();
            if (searched > longestLine)
                throw Failure("a line of the input is longer than 64 MB");
            if (signals.await(STDIN_FILENO) == 0)
                readMore();
        }
        if (unread().empty())
            return {Line::Kind::End};
        std::string_view line = nextLine();
        taken_ = std::min(taken_ + line.size() + 1, buffer_.size());
        return {Line::Kind::Text, std::string(line.substr(0, line.size() - line.ends_with('\r')))};
    }

    std::string_view peek() override {
        if (!ended_ && unread().find('\n') == std::string::npos && isInputWaiting())
            readMore();
        return nextLine();
    }

private:
    std::string_view unread() const { return std::string_view(buffer_).substr(taken_); }
    std::string_view nextLine() const { return unread().substr(0, unread().find('\n')); }

    void readMore() {
        std::array<char, 65536> chunk;
        ssize_t count = ::read(STDIN_FILENO, chunk.data(), chunk.size());
        if (count < 0 && (errno == EINTR || errno == EAGAIN))
            return;
        if (count < 0 && errno != EBADF)
            throw Failure(std::string("cannot read the input: ") + strerror(errno));
        ended_ = count <= 0;
        buffer_.erase(0, std::exchange(taken_, 0)).append(chunk.data(), ended_ ? 0 : count);
    }

    std::string buffer_;
    size_t taken_ = 0;
    bool ended_ = false;
};

} // namespace

std::unique_ptr<LineReader> plainReader() {
    return std::make_unique<PlainReader>();
}

} // namespace lazuli::repl
