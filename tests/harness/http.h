// Just enough of an HTTP client for a server that a test has started. It sends any bytes, well formed or not.
#pragma once

#include <cstdint>
#include <string>

namespace lazuli::test {

struct HttpResponse {
    int status = 0; // 0 if the connection ended first, or stayed silent for a minute
    std::string head;
    std::string body;
};

class HttpConnection {
public:
    // To 127.0.0.1.
    explicit HttpConnection(uint16_t port);
    ~HttpConnection();
    HttpConnection(const HttpConnection&) = delete;
    HttpConnection& operator=(const HttpConnection&) = delete;

    // As much as the server will take.
    void send(std::string_view bytes) const;
    // A half-close.
    void finishSending() const;
    HttpResponse receive(bool hasBody = true);
    // Whether `receive` would begin at once.
    bool isAnswered() const;

private:
    bool readMore();

    int socket_;
    std::string unread_;
};

} // namespace lazuli::test
