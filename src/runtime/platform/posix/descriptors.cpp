#include "runtime/platform/posix/descriptors.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cerrno>

namespace lazuli::runtime {
namespace {

template <typename Transfer>
ptrdiff_t persist(int descriptor, short events, Transfer transfer) {
    while (true) {
        if (ptrdiff_t count = transfer(); count >= 0)
            return count;
        if (errno == EAGAIN)
            awaitDescriptor(descriptor, events, -1);
        else if (errno != EINTR)
            return -errno;
    }
}

} // namespace

void reserveStandardStreams() {
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; ++descriptor)
        if (fcntl(descriptor, F_GETFD) < 0)
            open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

bool awaitDescriptor(int descriptor, short events, int milliseconds) {
    pollfd wanted = {descriptor, events, 0};
    int ready = 0;
    do
        ready = poll(&wanted, 1, milliseconds);
    while (ready < 0 && errno == EINTR);
    return ready != 0;
}

ptrdiff_t readSome(int descriptor, std::span<char> room) {
    return persist(descriptor, POLLIN, [&] { return read(descriptor, room.data(), room.size()); });
}

ptrdiff_t writeSome(int descriptor, std::string_view bytes) {
    return persist(descriptor, POLLOUT, [&] { return write(descriptor, bytes.data(), bytes.size()); });
}

int writeAll(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        ptrdiff_t count = writeSome(descriptor, bytes);
        if (count < 0)
            return int(-count);
        bytes.remove_prefix(count);
    }
    return 0;
}

} // namespace lazuli::runtime
