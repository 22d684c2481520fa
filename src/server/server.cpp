// HTTP, on libevent. There is one thread, so that it is safe to fork.
#include "server/server.h"

#include "jobs/api.h"
#include "jobs/settings.h"
#include "server/confinement.h"
#include "server/routes.h"
#include "server/scheduler.h"
#include "support/failure.h"

#include <event2/buffer.h>
#include <event2/http.h>
#include <event2/keyvalq_struct.h>
#include <event2/listener.h>
#include <fmt/core.h>
#include <netinet/in.h>
#include <netinet/tcp.h>

#include <csignal>
#include <cstring>

namespace lazuli::server {
namespace {

constexpr size_t largestHead = size_t(64) << 10; // every server on localhost gets the others' cookies
// A body between `largestRequest` and this is read, so that it can be refused in JSON.
constexpr size_t largestBody = 4 * largestRequest;
constexpr int idleSeconds = 30;

Method methodOf(evhttp_request* request) {
    switch (evhttp_request_get_command(request)) {
    case EVHTTP_REQ_GET: return Method::Get;
    case EVHTTP_REQ_HEAD: return Method::Head;
    case EVHTTP_REQ_POST: return Method::Post;
    default: return Method::Other;
    }
}

std::optional<std::string> headerOf(evhttp_request* request, const char* name) {
    std::optional<std::string> value;
    for (evkeyval* header = evhttp_request_get_input_headers(request)->tqh_first; header;
         header = header->next.tqe_next)
        if (strcasecmp(header->key, name) == 0)
            value = value ? *value + ", " + header->value : header->value;
    return value;
}

// libevent leaves the body of some methods unread, and would take it for the next request.
void deny(evhttp_request* request, const Denial& denial) {
    evkeyvalq* headers = evhttp_request_get_output_headers(request);
    evhttp_add_header(headers, "Connection", "close");
    if (denial.allowedMethods)
        evhttp_add_header(headers, "Allow", denial.allowedMethods);
    Client(request).answer({denial.status, jobs::refusal(denial.message)});
}

void onRequest(evhttp_request* request, void* scheduler) {
    evbuffer* input = evhttp_request_get_input_buffer(request);
    Route found = route({methodOf(request), evhttp_request_get_uri(request), headerOf(request, "Host"),
                         headerOf(request, "Origin"), headerOf(request, "Content-Type"), evbuffer_get_length(input)});
    if (const auto* denial = std::get_if<Denial>(&found))
        return deny(request, *denial);
    if (const auto* asset = std::get_if<Asset>(&found))
        return Client(request).answer(HTTP_OK, asset->type, asset->bytes);

    std::string body(evbuffer_get_length(input), '\0');
    evbuffer_remove(input, body.data(), body.size());
    static_cast<Scheduler*>(scheduler)->submit(std::get<JobName>(found).name, std::move(body), Client(request));
}

// With no descriptor to spare, trying again at once would spin.
void pauseAccepting(evconnlistener* listener, void*) {
    constexpr timeval pause = {0, 100'000};
    auto resume = [](int, short, void* paused) { evconnlistener_enable(static_cast<evconnlistener*>(paused)); };
    evconnlistener_disable(listener);
    event_base_once(evconnlistener_get_base(listener), -1, EV_TIMEOUT, resume, listener, &pause);
}

// Returns the port.
uint16_t listenOnLoopback(event_base* loop, evhttp* http, uint16_t port) {
    sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    auto* generic = reinterpret_cast<sockaddr*>(&address);
    socklen_t size = sizeof address;
    evconnlistener* listener = evconnlistener_new_bind(
        loop, nullptr, nullptr, LEV_OPT_REUSEABLE | LEV_OPT_CLOSE_ON_FREE, SOMAXCONN, generic, size);
    if (!listener)
        throw Failure(fmt::format("cannot listen on port {}: {}; name another with --port, or take any with --port 0",
                                  port, errno == EADDRINUSE ? "it is in use" : strerror(errno)));
    evhttp_bind_listener(http, listener);
    evconnlistener_set_error_cb(listener, pauseAccepting);
    // Or the end of a long answer could wait 40 ms for an acknowledgement. Connections inherit the option.
    int socket = evconnlistener_get_fd(listener), yes = 1;
    setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
    getsockname(socket, generic, &size);
    return ntohs(address.sin_port);
}

} // namespace

int serve(const Options& options) {
    Owned<event_base, event_base_free> loop(event_base_new());
    Owned<evhttp, evhttp_free> http(loop ? evhttp_new(loop.get()) : nullptr);
    if (!http)
        throw Failure(fmt::format("cannot start the server: {}", strerror(errno)));
    Scheduler scheduler(loop.get(), options.caps);
    evhttp_set_gencb(http.get(), onRequest, &scheduler);
    evhttp_set_allowed_methods(http.get(), UINT16_MAX); // `route` refuses them
    evhttp_set_max_headers_size(http.get(), largestHead);
    evhttp_set_max_body_size(http.get(), largestBody);
    evhttp_set_timeout(http.get(), idleSeconds);
    uint16_t port = listenOnLoopback(loop.get(), http.get(), options.port);

    int status = jobs::Done;
    std::list<Watch> endings;
    for (int number : {SIGINT, SIGTERM, SIGHUP}) {
        struct sigaction current = {};
        sigaction(number, nullptr, &current);
        if (current.sa_handler != SIG_IGN) // as under nohup, or in a background job
            endings.emplace_back(loop.get(), number, EV_SIGNAL, [&, number] {
                status = number == SIGINT ? jobs::Interrupted : jobs::Done;
                event_base_loopbreak(loop.get());
            });
    }

    prepareForConfinement();
    printf("The playground is at http://127.0.0.1:%u/\n", port);
    fflush(stdout);
    if (!kernelCanConfine())
        fputs("lazuli: warning: this kernel has no seccomp filters, so only the language confines a job\n", stderr);
    event_base_dispatch(loop.get());
    return status;
}

} // namespace lazuli::server
