#include "harness/http.h"

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <system_error>

namespace lazuli::test {
namespace {

size_t numberAfter(std::string_view label, const std::string& text) {
    size_t at = text.find(label);
    return at == text.npos ? 0 : std::stoul(text.substr(at + label.size()));
}

} // namespace

HttpConnection::HttpConnection(uint16_t port) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    timeval patience = {60, 0};
    for (int option : {SO_RCVTIMEO, SO_SNDTIMEO})
        setsockopt(socket_, SOL_SOCKET, option, &patience, sizeof patience);
    sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    if (connect(socket_, reinterpret_cast<sockaddr*>(&address), sizeof address) != 0)
        throw std::system_error(errno, std::generic_category(), "connect");
}

HttpConnection::~HttpConnection() {
    close(socket_);
}

void HttpConnection::send(std::string_view bytes) const {
    for (ssize_t count = 0; !bytes.empty() && (count = ::send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL)) > 0;)
        bytes.remove_prefix(count);
}

void HttpConnection::finishSending() const {
    shutdown(socket_, SHUT_WR);
}

bool HttpConnection::readMore() {
    char bytes[1 << 16];
    ssize_t count = read(socket_, bytes, sizeof bytes);
    if (count > 0)
        unread_.append(bytes, count);
    return count > 0;
}

HttpResponse HttpConnection::receive(bool hasBody) {
    constexpr std::string_view blankLine = "\r\n\r\n";
    while (unread_.find(blankLine) == unread_.npos)
        if (!readMore())
            return {};
    std::string head = unread_.substr(0, unread_.find(blankLine) + blankLine.size());
    size_t length = hasBody ? numberAfter("Content-Length: ", head) : 0;
    while (unread_.size() < head.size() + length)
        if (!readMore())
            return {};
    HttpResponse response = {int(numberAfter(" ", head)), head, unread_.substr(head.size(), length)};
    unread_.erase(0, head.size() + length);
    return response;
}

bool HttpConnection::isAnswered() const {
    pollfd wanted = {socket_, POLLIN, 0};
    return !unread_.empty() || poll(&wanted, 1, 0) > 0;
}

} // namespace lazuli::test
