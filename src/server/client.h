#pragma once

#include <string>

struct bufferevent;
struct evhttp_request;

namespace lazuli::server {

struct Reply {
    int status;
    std::string json;
};

// Whoever has sent a request, which must be answered once.
class Client {
public:
    explicit Client(evhttp_request* request) : request_(request) {}

    // Whether it can no longer be answered. To be asked often, since it takes a moment to find out.
    bool hasGone();

    void answer(int status, const char* type, std::string_view body);
    void answer(const Reply& reply) { answer(reply.status, "application/json", reply.json); }

private:
    bufferevent* connection() const;

    evhttp_request* request_;
    bool hasFirstByte_ = false;
};

} // namespace lazuli::server
