#include "os/descriptor.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>

namespace lazuli::os {

Descriptor::~Descriptor() {
    if (number_ >= 0)
        close(number_);
}

int writeAll(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        if (ssize_t count = write(descriptor, bytes.data(), bytes.size()); count >= 0) {
            bytes.remove_prefix(count);
        } else if (errno == EAGAIN) {
            pollfd room = {descriptor, POLLOUT, 0};
            poll(&room, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

} // namespace lazuli::os
