#include "server/client.h"

#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <event2/http.h>
#include <poll.h>
#include <sys/socket.h>

#include <utility>

namespace lazuli::server {
namespace {

constexpr std::pair<const char*, const char*> commonHeaders[] = {
    {"Content-Security-Policy", "default-src 'none'; script-src 'self'; connect-src 'self'; "
                                "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; "
                                "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
    {"X-Content-Type-Options", "nosniff"},
    {"X-Frame-Options", "DENY"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Referrer-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
};

// Of every answer, whatever its status.
constexpr char firstByte = 'H';

} // namespace

// Null if libevent has dropped it.
bufferevent* Client::connection() const {
    evhttp_connection* connection = evhttp_request_get_connection(request_);
    return connection ? evhttp_connection_get_bufferevent(connection) : nullptr;
}

// A client that has closed its socket looks like one that has only finished sending, until it is sent something: then
// it resets the connection. So it is sent the start of its answer.
bool Client::hasGone() {
    bufferevent* stream = connection();
    if (!stream)
        return true;
    pollfd state = {bufferevent_getfd(stream), POLLRDHUP, 0};
    poll(&state, 1, 0);
    if (state.revents == POLLRDHUP && !hasFirstByte_ && evbuffer_get_length(bufferevent_get_output(stream)) == 0)
        hasFirstByte_ = send(state.fd, &firstByte, 1, MSG_DONTWAIT | MSG_NOSIGNAL) == 1;
    return state.revents & (POLLERR | POLLHUP);
}

void Client::answer(int status, const char* type, std::string_view body) {
    evkeyvalq* headers = evhttp_request_get_output_headers(request_);
    for (auto [name, value] : commonHeaders)
        evhttp_add_header(headers, name, value);
    evhttp_add_header(headers, "Content-Type", type);
    evhttp_add_header(headers, "Content-Length", std::to_string(body.size()).c_str());
    if (evhttp_request_get_command(request_) != EVHTTP_REQ_HEAD)
        evbuffer_add(evhttp_request_get_output_buffer(request_), body.data(), body.size());
    bufferevent* stream = connection();
    evhttp_send_reply(request_, status, nullptr, nullptr);
    if (!stream)
        return;
    if (evbuffer* unsent = bufferevent_get_output(stream); hasFirstByte_) {
        evbuffer_unfreeze(unsent, true);
        evbuffer_drain(unsent, 1);
        evbuffer_freeze(unsent, true);
    }
    // libevent reads while it writes, and would drop the rest of the answer at the end of the input. It would also
    // close the socket while epoll watches it; if a new child still held a copy, the next socket to have that number
    // would get its events.
    bufferevent_disable(stream, EV_READ);
}

} // namespace lazuli::server
